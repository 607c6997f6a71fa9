package read_test

import (
	"io"
	"slices"
	"strings"
	"testing"
)

// fuzz checks that any input gives an error that names the file, or a valid
// instance whose rows can be written.
func fuzz(f *testing.F, formats []string, seeds ...[]example) {
	for _, e := range slices.Concat(seeds...) {
		if len(e.content) < 1000 {
			f.Add(e.content, uint8(0))
		}
	}
	variations := []options{
		none, {Header: "yes"}, {Header: "no"}, {IDColumn: "2"}, {IDColumn: "none"}, {Reserved: []string{"2"}},
		columns("1..2"), {Delimiter: "space", Decimal: "comma"}, {Scale: "zscore"}, {Metric: "jaccard"}, {Metric: "haversine"},
	}
	f.Fuzz(func(t *testing.T, content string, choice uint8) {
		o := variations[int(choice)%len(variations)]
		for _, o.Format = range formats {
			d, err := from(content, o)
			if err != nil {
				if !strings.HasPrefix(err.Error(), "in: ") {
					t.Errorf("the error %q names no file", err)
				}
				continue
			}
			d.Instance.P = 1
			if err := d.Instance.Validate(); err != nil {
				t.Error(err)
			}
			if err := d.WriteCSV(io.Discard, []int{0, d.Instance.N() - 1}); err != nil {
				t.Error(err)
			}
			if b, err := d.Budget("1", 1); err == nil && len(b.Items) != d.Instance.N() {
				t.Errorf("a budget over %d of %d items", len(b.Items), d.Instance.N())
			}
		}
	})
}

func FuzzTable(f *testing.F)   { fuzz(f, []string{"", "csv"}, tables) }
func FuzzMatrix(f *testing.F)  { fuzz(f, []string{"", "matrix"}, matrices) }
func FuzzMDPLIB(f *testing.F)  { fuzz(f, []string{"", "mdplib"}, mdplibFiles) }
func FuzzTSPLIB(f *testing.F)  { fuzz(f, []string{"tsplib"}, tsplibFiles) }
func FuzzNumPy(f *testing.F)   { fuzz(f, []string{"", "matrix"}, npyFiles) }
func FuzzGeoJSON(f *testing.F) { fuzz(f, []string{"geojson"}, geoFiles) }
