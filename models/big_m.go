package models

import (
	"slices"

	"github.com/pdsp-go/pdsp/mip"
)

// BigM is the max-min model of Kuo, Glover and Dhir, for p ≥ 2:
//
//	max Δ   with   Δ ≤ q_ij + M_ij (2 − x_i − x_j).
//
// M_ij is the smallest that is valid: the largest q, less q_ij.
func BigM() Formulation {
	return Formulation{name: "big-m", perPair: size{0, 1, 3}, maxMin: true, build: func(b *builder) error {
		largest := slices.Max(b.q)
		delta := b.AddVar(mip.Var{Name: "delta", Lower: slices.Min(b.q), Upper: largest, Cost: 1})
		for e := range b.pairs() {
			if m := largest - b.q[e.k]; m > 0 {
				b.add(atMost(b.q[e.k]+2*m, []int{e.i, e.j, delta}, m, m, 1))
			}
		}
		b.complete = func(x []float64) {
			x[delta] = largest
			for e := range b.pairs() {
				if x[e.i]*x[e.j] == 1 {
					x[delta] = min(x[delta], b.q[e.k])
				}
			}
		}
		return nil
	}}
}
