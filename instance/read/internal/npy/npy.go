// Package npy reads NumPy arrays of one or two dimensions.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"reflect"
	"regexp"
	"strconv"

	"codeberg.org/sbinet/npyio/npy"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/instance/read/internal/items"
	"github.com/pdsp-go/pdsp/instance/read/internal/table"
	"github.com/pdsp-go/pdsp/instance/read/internal/text"
)

const kind = "NumPy array"

// array is a two-dimensional array, row after row. It is also a table.Grid.
type array struct {
	rows, width int
	values      []float64
}

func (a array) Len() int       { return a.rows }
func (a array) Line(i int) int { return i + 1 }

func (a array) Row(i int, buf []string) []string {
	buf = buf[:0]
	for _, v := range a.values[i*a.width : (i+1)*a.width] {
		buf = append(buf, text.Format(v))
	}
	return buf
}

// Parse reads points, a square matrix, or the condensed matrix of SciPy's pdist.
func Parse(content []byte, o table.Options) (*items.Set, error) {
	a, flat, err := decode(content)
	if err != nil {
		return nil, err
	}
	place := func(i, k int) string { return fmt.Sprintf("row %d, column %d", i+1, max(k, 0)+1) }
	for k, v := range a.values {
		if !(math.Abs(v) <= instance.MaxValue) {
			return nil, fmt.Errorf("%s: %v is not a number within ±%g", place(k/a.width, k%a.width), v, instance.MaxValue)
		}
	}
	set := &items.Set{Kind: kind, FirstID: 1}
	q, isMatrix, err := a.matrix(flat, o)
	switch {
	case err != nil:
		return nil, err
	case isMatrix:
		set.SetMatrix(q)
		return set, nil
	case o.IDColumn != "" && o.IDColumn != "none" || o.Reserved != nil || a.mayHaveIndex():
		// The slower path tells the roles of columns apart.
		o.Header, o.Shape = "no", table.Points
		return table.Parse(table.Source{Grid: a, Kind: kind, Format: "npy", Unit: "row"}, o)
	}
	set.N, set.Coords, set.Columns, set.Place = a.rows, a.values, items.Axes(a.width), place
	return set, nil
}

// mayHaveIndex reports whether the first column holds rising whole numbers.
func (a array) mayHaveIndex() bool {
	for k := 0; k < len(a.values); k += a.width {
		if v := a.values[k]; v != math.Trunc(v) || k > 0 && v <= a.values[k-a.width] {
			return false
		}
	}
	return a.rows > 2
}

// matrix returns the array as a distance matrix, if it is one.
func (a array) matrix(flat bool, o table.Options) (q items.Square, ok bool, err error) {
	if !o.MayBeMatrix() {
		return q, false, nil
	}
	n := int(math.Sqrt(float64(2*a.rows))) + 1
	condensed := flat && n*(n-1)/2 == a.rows
	switch {
	case condensed && o.Shape == table.Matrix:
		q = items.Square{N: n, Values: make([]float64, n*n)}
		for i, rest := 0, a.values; i < n; i++ {
			rest = rest[copy(q.Values[i*n+i+1:(i+1)*n], rest):]
		}
		q.Mirror()
		return q, true, nil
	case condensed && n > 2:
		return q, false, fmt.Errorf("%d values could be the condensed distances of %d items, or points on a line; pass --format matrix or --format npy", a.rows, n)
	case a.rows != a.width && o.Shape == table.Matrix:
		return q, false, fmt.Errorf("a %d×%d array is not square, as --format matrix needs", a.rows, a.width)
	case a.rows != a.width:
		return q, false, nil
	}
	q = items.Square{N: a.rows, Values: a.values}
	if o.Shape == table.Matrix {
		return q, true, nil
	}
	ok, err = q.HoldsDistances(false, "npy")
	return q, ok, err
}

var plainType = regexp.MustCompile(`^'[<>|=]?(b1|[iu][1248]|f[48])'$`)

// decode returns the array, and whether it had only one dimension.
func decode(content []byte) (a array, flat bool, err error) {
	// npyio allocates whatever length the header claims for itself.
	const preamble = 12
	if len(content) < preamble || content[6] > 1 && int64(binary.LittleEndian.Uint32(content[8:])) > int64(len(content)) ||
		content[6] == 1 && int(binary.LittleEndian.Uint16(content[8:])) > len(content) {
		return a, false, errors.New("the .npy header is truncated")
	}
	rest := bytes.NewReader(content)
	r, err := npy.NewReader(rest)
	if err != nil {
		return a, false, err
	}
	header := r.Header.Descr
	if !plainType.MatchString(header.Type) {
		return a, false, fmt.Errorf("the array's type is %s; save it with astype(float)", text.Quote(header.Type))
	}
	if len(header.Shape) < 1 || len(header.Shape) > 2 {
		return a, false, fmt.Errorf("the array has %d dimensions, not 1 or 2", len(header.Shape))
	}
	if a.rows, a.width, flat = header.Shape[0], 1, len(header.Shape) == 1; !flat {
		a.width = header.Shape[1]
	}
	if a.rows < 1 || a.width < 1 {
		return a, false, errors.New("the array is empty")
	}
	code := header.Type[len(header.Type)-3 : len(header.Type)-1]
	size, _ := strconv.Atoi(code[1:])
	if rest.Len()/size/a.width < a.rows || rest.Len() != size*a.width*a.rows {
		return a, false, fmt.Errorf("the header promises %d×%d values of %d bytes, but %d bytes follow", a.rows, a.width, size, rest.Len())
	}
	if err := items.CheckPoints(a.rows, a.width); err != nil {
		return a, false, err
	}
	if a.values, err = floats(r, code); err != nil || !header.Fortran {
		return a, flat, err
	}
	byRows := make([]float64, len(a.values))
	for k, v := range a.values {
		byRows[k%a.rows*a.width+k/a.rows] = v
	}
	a.values = byRows
	return a, flat, nil
}

var sliceTypes = map[string]any{
	"b1": []bool{}, "f4": []float32{}, "f8": []float64{},
	"i1": []int8{}, "i2": []int16{}, "i4": []int32{}, "i8": []int64{},
	"u1": []uint8{}, "u2": []uint16{}, "u4": []uint32{}, "u8": []uint64{},
}

// floats reads the values, whose type has the given code.
func floats(r *npy.Reader, code string) ([]float64, error) {
	pointer := reflect.New(reflect.TypeOf(sliceTypes[code]))
	if err := r.Read(pointer.Interface()); err != nil {
		return nil, err
	}
	if values, ok := pointer.Elem().Interface().([]float64); ok {
		return values, nil
	}
	values := make([]float64, pointer.Elem().Len())
	for k := range values {
		switch v := pointer.Elem().Index(k); {
		case v.CanFloat():
			values[k] = v.Float()
		case v.CanInt():
			values[k] = float64(v.Int())
		case v.CanUint():
			values[k] = float64(v.Uint())
		case v.Bool():
			values[k] = 1
		}
	}
	return values, nil
}
