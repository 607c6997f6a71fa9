package models

import (
	"math"
	"strconv"

	"github.com/pdsp-go/pdsp/mip"
)

// Glover is Glover's compact linearisation. A variable w_i stands for
// x_i·Σ_{j>i} q_ij x_j. With U_i and L_i the sums of the positive and of the
// negative q_ij over j > i:
//
//	max Σ w_i   with   w_i ≤ U_i x_i,  w_i ≤ Σ_{j>i} q_ij x_j − L_i(1 − x_i),  w_i ≥ L_i.
//
// For distances L is zero, and this is model (6) of Spiers, Bui and Loxton.
func Glover() Formulation {
	return Formulation{name: "glover", perPair: size{0, 0, 1}, perItem: size{1, 2, 4}, build: func(b *builder) error {
		for i := 0; i < b.n-1 && b.ctx.Err() == nil; i++ {
			var lower, upper float64
			var link mip.Row
			for e := range pairsFrom(i, b.n) {
				q := b.q[e.k] / b.unit
				lower += min(q, 0)
				upper += max(q, 0)
				addTerm(&link, e.j, -q)
			}
			w := b.AddVar(mip.Var{Name: "w" + strconv.Itoa(i), Lower: lower, Upper: math.Inf(1), Cost: b.unit})
			addTerm(&link, i, -lower)
			addTerm(&link, w, 1)
			onlyIfChosen := atMost(0, []int{w}, 1)
			addTerm(&onlyIfChosen, i, -upper)
			b.add(onlyIfChosen, atMost(-lower, link.Index, link.Value...))
		}
		b.complete = func(x []float64) {
			for e := range b.pairs() {
				x[b.n+e.i] += b.q[e.k] / b.unit * x[e.i] * x[e.j]
			}
		}
		return nil
	}}
}
