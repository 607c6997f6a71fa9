package read

import (
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/instance/read/internal/geo"
	"github.com/pdsp-go/pdsp/instance/read/internal/table"
	"github.com/pdsp-go/pdsp/instance/read/internal/text"
	"github.com/pdsp-go/pdsp/instance/read/internal/xlsx"
)

// encoder writes the selected items in one format.
type encoder func(w io.Writer, selected []int) error

func (d *Data) encoder(path string) (encoder, error) {
	switch strings.ToLower(filepath.Ext(path)) {
	case ".csv":
		return d.WriteCSV, nil
	case ".tsv", ".txt":
		return func(w io.Writer, selected []int) error { return writeDelimited(w, d.chosen(selected), "\t") }, nil
	case ".xlsx":
		return func(w io.Writer, selected []int) error { return xlsx.Write(w, d.typed(d.chosen(selected))) }, nil
	case ".geojson":
		if d.set.Features != nil {
			return func(w io.Writer, selected []int) error { return geo.WriteFeatures(w, d.set, selected) }, nil
		}
		globe, ok := d.Instance.Distances.(*instance.Points)
		if !ok || globe.Metric() != instance.Haversine {
			return nil, fmt.Errorf("cannot write %s: GeoJSON needs latitudes and longitudes", path)
		}
		return func(w io.Writer, selected []int) error {
			rows := d.chosen(selected)
			return geo.WriteRows(w, rows[0], d.typed(rows[1:]), func(k int) []float64 { return globe.Point(selected[k]) })
		}, nil
	}
	return nil, fmt.Errorf("cannot tell the format of %s: end its name in .csv, .tsv, .txt, .xlsx or .geojson", path)
}

func (d *Data) decimalMark() byte {
	if d.set.Rows == nil {
		return '.'
	}
	return d.set.Rows.DecimalMark()
}

// chosen returns a header and the rows of the selected items, led by their
// numbers if the file has no IDs.
func (d *Data) chosen(selected []int) [][]string {
	set := d.set
	if set.Matrix != nil {
		return d.submatrix(selected)
	}
	header, row := slices.Clone(set.Columns), func(i int) (cells []string) {
		for _, v := range set.Coords[i*len(set.Columns) : (i+1)*len(set.Columns)] {
			cells = append(cells, text.Format(v))
		}
		return cells
	}
	if set.Rows != nil {
		header, row = set.Rows.Header(), set.Rows.Cells
	}
	rows := [][]string{header}
	for _, i := range selected {
		rows = append(rows, row(i))
	}
	if set.IDSource != "" {
		return rows
	}
	name := "id"
	for slices.ContainsFunc(header, func(s string) bool { return strings.EqualFold(strings.TrimSpace(s), name) }) {
		name = "row_" + name
	}
	rows[0] = slices.Insert(header, 0, name)
	for k, i := range selected {
		rows[k+1] = slices.Insert(rows[k+1], 0, d.Instance.ID(i))
	}
	return rows
}

// submatrix returns the labelled distances among the selected items, and any
// other columns that the file has.
func (d *Data) submatrix(selected []int) [][]string {
	set := d.set
	rows := [][]string{{"id"}}
	for _, i := range selected {
		row := []string{d.Instance.ID(i)}
		for _, j := range selected {
			row = append(row, strings.Replace(text.Format(set.Matrix[i*set.N+j]), ".", string(d.decimalMark()), 1))
		}
		if set.Extra != nil {
			cells := set.Rows.Cells(i)
			row = append(row, pick(cells, len(cells), set.Extra)...)
		}
		rows = append(rows, row)
		rows[0] = append(rows[0], row[0])
	}
	if set.Extra != nil {
		header := set.Rows.Header()
		rows[0] = append(rows[0], pick(header, len(header), set.Extra)...)
	}
	return rows
}

// typed turns into numbers the cells that lose nothing by it. A code such as
// "007", or one too long for a float64, stays text.
func (d *Data) typed(rows [][]string) [][]any {
	const exactDigits = 15
	out := make([][]any, len(rows))
	for i, row := range rows {
		out[i] = make([]any, len(row))
		for k, s := range row {
			out[i][k] = s
			s = strings.TrimSpace(s)
			code := strings.Trim(s, "+0123456789") == "" && len(s) > 1 && (s[0] == '0' || s[0] == '+' || len(s) > exactDigits)
			if v, ok := text.Number(s, d.decimalMark()); ok && !code {
				out[i][k] = v
			}
		}
	}
	return out
}

// writeDelimited quotes more than encoding/csv does: also what could be read
// back as a comment, or be split by a spreadsheet that expects another delimiter.
func writeDelimited(w io.Writer, rows [][]string, delimiter string) error {
	for _, row := range rows {
		for k, s := range row {
			if table.Numeric(strings.TrimSpace(s)) && !strings.Contains(s, delimiter) {
				continue
			}
			if row[k] = defuse(s); strings.ContainsAny(s, "\",;\t\r\n") || k == 0 && strings.IndexAny(strings.TrimSpace(s), "#%/`") == 0 {
				row[k] = `"` + strings.ReplaceAll(row[k], `"`, `""`) + `"`
			}
		}
		if _, err := io.WriteString(w, strings.Join(row, delimiter)+"\n"); err != nil {
			return err
		}
	}
	return nil
}

// defuse puts an apostrophe before a cell that a spreadsheet would run as a formula.
func defuse(s string) string {
	content := strings.TrimSpace(s)
	if content == "-" || strings.IndexAny(content, "=+-@") != 0 || table.Numeric(content) {
		return s
	}
	return "'" + s
}
