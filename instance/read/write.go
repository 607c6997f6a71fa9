package read

import (
	"bufio"
	"crypto/rand"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/pdsp-go/pdsp/instance/read/internal/text"
)

// IsInput reports whether path leads to the file that was read, by any name or link.
func (d *Data) IsInput(path string) bool {
	info, err := os.Stat(path)
	return err == nil && d.file != nil && os.SameFile(info, d.file)
}

// CheckOutput returns the error that Write would give for path alone, so that
// a caller can fail before a long solve.
func (d *Data) CheckOutput(path string) error {
	if d.IsInput(path) {
		return fmt.Errorf("%s is the input file; choose another name for the output", path)
	}
	if _, err := d.encoder(path); err != nil {
		return err
	}
	f, _, err := createBeside(path)
	if err != nil {
		return err
	}
	return errors.Join(f.Close(), os.Remove(f.Name()))
}

// Write saves the rows of the selected items, with all their columns, in the
// format that the extension of path names: .csv, .tsv, .txt (tabs), .xlsx or
// .geojson. It replaces path in one step, and never replaces the input.
func (d *Data) Write(path string, selected []int) error {
	if err := d.CheckOutput(path); err != nil {
		return err
	}
	for _, i := range selected {
		if i < 0 || i >= d.set.N {
			return fmt.Errorf("item %d is outside 0..%d", i, d.set.N-1)
		}
	}
	encode, _ := d.encoder(path)
	f, target, err := createBeside(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(f)
	if err = errors.Join(encode(w, selected), w.Flush(), f.Sync(), f.Close()); err == nil {
		err = os.Rename(f.Name(), target)
	}
	if err != nil {
		return errors.Join(fmt.Errorf("cannot write %s: %w", path, err), os.Remove(f.Name()))
	}
	return nil
}

// createBeside creates a file that can be renamed to target, where path leads.
func createBeside(path string) (f *os.File, target string, err error) {
	if target, err = filepath.EvalSymlinks(path); err != nil {
		target = path
	}
	mode := os.FileMode(0o666)
	if info, err := os.Stat(target); err == nil {
		if mode = info.Mode(); !mode.IsRegular() {
			return nil, "", fmt.Errorf("cannot write %s: it is not a regular file", path)
		}
	}
	f, err = os.OpenFile(filepath.Join(filepath.Dir(target), ".pdsp-"+rand.Text()), os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return nil, "", fmt.Errorf("cannot write %s: %w", path, errors.Unwrap(err))
	}
	return f, target, nil
}

func (d *Data) encoder(path string) (func(io.Writer, []int) error, error) {
	delimited := func(delimiter rune) func(io.Writer, []int) error {
		return func(w io.Writer, selected []int) error { return writeDelimited(w, d.chosen(selected), delimiter) }
	}
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		if d.decimalMark() == ',' {
			return delimited(';'), nil
		}
		return delimited(','), nil
	case ".tsv", ".txt":
		return delimited('\t'), nil
	}
	return nil, fmt.Errorf("cannot tell the format of %s: end its name in .csv, .tsv, .txt, .xlsx or .geojson", path)
}

func (d *Data) decimalMark() byte {
	if d.set.Rows == nil {
		return '.'
	}
	return d.set.Rows.DecimalMark()
}

// chosen returns a header and the rows of the selected items. Of a matrix it
// returns the distances among them.
func (d *Data) chosen(selected []int) [][]string {
	set, in := d.set, d.Instance
	rows := make([][]string, 1, 1+len(selected))
	switch {
	case set.Matrix != nil:
		rows[0] = []string{"id"}
		for _, i := range selected {
			row := []string{in.ID(i)}
			for _, j := range selected {
				row = append(row, strings.Replace(text.Format(set.Matrix[i*set.N+j]), ".", string(d.decimalMark()), 1))
			}
			rows[0], rows = append(rows[0], in.ID(i)), append(rows, row)
		}
		return rows
	case set.Rows != nil:
		rows[0] = set.Rows.Header()
		for _, i := range selected {
			rows = append(rows, set.Rows.Cells(i))
		}
		if rows[0] == nil {
			for k := range set.Rows.Cells(0) {
				rows[0] = append(rows[0], "column"+strconv.Itoa(k+1))
			}
		}
	default:
		rows[0] = slices.Clone(set.Columns)
		dim := len(set.Columns)
		for _, i := range selected {
			row := make([]string, dim)
			for k := range row {
				row[k] = text.Format(set.Coords[i*dim+k])
			}
			rows = append(rows, row)
		}
	}
	if set.IDSource == "" {
		name := "id"
		for slices.ContainsFunc(rows[0], func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), name) }) {
			name = "row_" + name
		}
		rows[0] = slices.Insert(rows[0], 0, name)
		for k, i := range selected {
			rows[k+1] = slices.Insert(rows[k+1], 0, in.ID(i))
		}
	}
	return rows
}

func writeDelimited(w io.Writer, rows [][]string, delimiter rune) error {
	for _, row := range rows {
		for k, s := range row {
			row[k] = defuse(s)
		}
	}
	out := csv.NewWriter(w)
	out.Comma = delimiter
	return out.WriteAll(rows)
}

// defuse puts an apostrophe before a cell that a spreadsheet would run as a formula.
func defuse(s string) string {
	content := strings.TrimSpace(s)
	if content == "" || content == "-" || !strings.Contains("=+-@", content[:1]) {
		return s
	}
	if _, number := text.Number(strings.NewReplacer(",", "", ".", "").Replace(content), '.'); number {
		return s
	}
	return "'" + s
}
