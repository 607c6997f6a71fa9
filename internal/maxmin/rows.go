package maxmin

import (
	"math"

	"github.com/pdsp-go/pdsp/instance"
)

// rows holds the linear side constraints, item by item.
type rows struct {
	limits []limit
	terms  [][]term  // of each item
	change []float64 // scratch, zero between calls
}

type limit struct {
	lower, upper float64
	least, most  float64 // the extreme weights, or 0
}

type term struct {
	row    int
	weight float64
}

func newRows(in *instance.Instance) *rows {
	r := &rows{terms: make([][]term, in.N()), change: make([]float64, len(in.Constraints))}
	for row, c := range in.Constraints {
		l := limit{lower: c.Min, upper: c.Max}
		for k, i := range c.Items {
			r.terms[i] = append(r.terms[i], term{row, c.Weights[k]})
			l.least, l.most = min(l.least, c.Weights[k]), max(l.most, c.Weights[k])
		}
		r.limits = append(r.limits, l)
	}
	return r
}

func (r *rows) none() bool { return len(r.limits) == 0 }

// canReplace reports whether choosing i in place of j keeps every row that held.
func (r *rows) canReplace(i, j int) bool {
	r.add(r.change, i, 1)
	r.add(r.change, j, -1)
	ok := true
	for row, l := range r.limits {
		d := r.change[row]
		ok = ok && (d <= 0 || math.IsInf(l.upper, 1)) && (d >= 0 || math.IsInf(l.lower, -1))
	}
	clear(r.change)
	return ok
}

func (r *rows) add(sums []float64, i int, sign float64) {
	for _, t := range r.terms[i] {
		sums[t.row] += sign * t.weight
	}
}

// excess says by how many of their largest weights the rows are bound to be
// broken when more items join those chosen. It is 0 wherever Instance.Check
// might pass.
func (r *rows) excess(chosen []int, more int) (total float64) {
	if r.none() {
		return 0
	}
	const rounding = 1e-11 // above what Instance.Check forgives
	for _, i := range chosen {
		r.add(r.change, i, 1)
	}
	for row, l := range r.limits {
		sum, size := r.change[row], max(l.most, -l.least, math.SmallestNonzeroFloat64)
		over := max(sum+float64(more)*l.least-l.upper, l.lower-sum-float64(more)*l.most)
		if over > rounding*size*float64(len(chosen)+more) {
			total += min(over/size, math.MaxFloat32)
		}
	}
	clear(r.change)
	return total
}
