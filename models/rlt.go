package models

import "github.com/pdsp-go/pdsp/mip"

// RLT is Kuo with the product of Σx = p and each x_j, from the
// reformulation-linearisation technique of Adams and Sherali:
//
//	Σ_{i≠j} y_ij = (p − 1) x_j.
func RLT() Formulation {
	return Formulation{name: "rlt", perPair: size{1, 3, 9}, perItem: size{0, 1, 1}, build: func(b *builder) error {
		b.addKuo()
		rows := make([]mip.Row, b.n)
		for j := range rows {
			addTerm(&rows[j], j, float64(1-b.p))
		}
		for e := range b.pairs() {
			addTerm(&rows[e.i], b.y(e), 1)
			addTerm(&rows[e.j], b.y(e), 1)
		}
		b.add(rows...)
		return nil
	}}
}
