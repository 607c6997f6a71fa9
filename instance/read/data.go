package read

import (
	"fmt"
	"io/fs"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/instance/read/internal/items"
	"github.com/pdsp-go/pdsp/instance/read/internal/text"
)

// Data is a file that has been read.
type Data struct {
	// Instance has the distances and the IDs. Its P is 0 unless the file gives it.
	Instance *instance.Instance
	// Summary says in one line how the file was read.
	Summary string
	// Notes say what was skipped, assumed or mended.
	Notes []string
	// Columns names the coordinates. It is nil for a matrix.
	Columns []string

	name string
	file fs.FileInfo // nil unless the input was a regular file
	set  *items.Set
}

// Lookup returns the 0-based item of each ID. An ID that no item has, or
// that several have, is an error.
func (d *Data) Lookup(ids []string) ([]int, error) {
	found := make(map[string][]int, len(ids))
	for _, id := range ids {
		found[fold(id)] = nil
	}
	in := d.Instance
	for i := 0; i < in.N() && len(ids) > 0; i++ {
		id := fold(in.ID(i))
		if list, ok := found[id]; ok {
			found[id] = append(list, i)
		}
	}
	selected := make([]int, len(ids))
	for k, id := range ids {
		switch list := found[fold(id)]; len(list) {
		case 0:
			return nil, fmt.Errorf("%s: no item has the ID %s; the IDs run from %s to %s",
				d.name, text.Quote(id), text.Quote(in.ID(0)), text.Quote(in.ID(in.N()-1)))
		case 1:
			selected[k] = list[0]
		default:
			return nil, fmt.Errorf("%s: the ID %s is ambiguous: data rows %d and %d both have it; with --id-column none the IDs are row numbers",
				d.name, text.Quote(id), list[0]+1, list[1]+1)
		}
	}
	return selected, nil
}

// fold removes the differences that one cannot see when typing a label.
func fold(s string) string {
	return norm.NFC.String(strings.ReplaceAll(strings.TrimSpace(s), "\u00a0", " "))
}

// Quota returns the constraint that from least to most of the chosen rows
// have value in column. A value that no row has is an error.
func (d *Data) Quota(column, value string, least, most int) (instance.Constraint, error) {
	if d.set.Rows == nil {
		return instance.Constraint{}, fmt.Errorf("%s: %w", d.name, d.noColumn(column))
	}
	labels, err := d.set.Rows.Labels(column)
	if err != nil {
		return instance.Constraint{}, fmt.Errorf("%s: %w", d.name, err)
	}
	value = fold(value)
	var group []int
	for i, label := range labels {
		if fold(label) == value || sameWhole(label, value) {
			group = append(group, i)
		}
	}
	if group == nil {
		slices.Sort(labels)
		return instance.Constraint{}, fmt.Errorf("%s: no row has %s in column %s; its values are %s",
			d.name, text.Quote(value), text.Quote(column), text.List(slices.Compact(labels)))
	}
	return instance.Quota(fmt.Sprintf("quota %s=%s", column, value), group, least, most), nil
}

// sameWhole reports whether label is value as pandas writes it in a column of floats.
func sameWhole(label, value string) bool {
	whole, ok := strings.CutSuffix(label, ".0")
	_, isCount := text.Count(value)
	return ok && isCount && whole == value
}

// Budget returns the constraint that column adds up to at most limit over
// the chosen rows.
func (d *Data) Budget(column string, limit float64) (instance.Constraint, error) {
	if d.set.Rows == nil {
		return instance.Constraint{}, fmt.Errorf("%s: %w", d.name, d.noColumn(column))
	}
	costs, err := d.set.Rows.Numbers(column)
	if err != nil {
		return instance.Constraint{}, fmt.Errorf("%s: %w", d.name, err)
	}
	return instance.Budget("budget "+column, costs, limit), nil
}

func (d *Data) noColumn(name string) error {
	return fmt.Errorf("there is no column %s: this %s file is not a table of named columns", text.Quote(name), d.set.Kind)
}
