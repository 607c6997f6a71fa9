package core

import (
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/internal/rows"
)

// cells divides items among a few of them, the centres, each chosen as the
// item farthest from the centres before it (Gonzalez's rule).
type cells struct {
	items   []int
	rows    *rows.Set
	centres []int     // items
	cell    []int     // for each position, its centre's index in centres
	q       []float64 // for each position, q to that centre
	next    int       // the position that is farthest from its centre
}

func (w *worker) newCells(items []int) *cells {
	return &cells{
		items: items, rows: rows.New(w.in.Distances, items),
		cell: make([]int, len(items)), q: slices.Repeat([]float64{math.Inf(1)}, len(items)),
	}
}

// refine adds centres until there are count of them, or every item lies on one.
func (w *worker) refine(c *cells, count int) bool {
	row := make([]float64, len(c.items))
	for len(c.centres) < count && c.q[c.next] > 0 && !w.stopped() {
		c.rows.Row(row, c.items[c.next])
		c.centres = append(c.centres, c.items[c.next])
		farthest := -1.0
		for i, q := range row {
			if q < c.q[i] {
				c.q[i], c.cell[i] = q, len(c.centres)-1
			}
			if c.q[i] > farthest {
				farthest, c.next = c.q[i], i
			}
		}
	}
	return !w.stopped()
}
