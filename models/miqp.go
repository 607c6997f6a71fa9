package models

import "github.com/pdsp-go/pdsp/mip"

// MIQP is the quadratic model as it stands: max Σ_{i<j} q_ij x_i x_j. It is
// for export, as no mip.Solver takes products.
func MIQP() Formulation {
	return Formulation{name: "miqp", perPair: size{0, 0, 1}, build: func(b *builder) error {
		b.addQuadratic()
		return nil
	}}
}

func (b *builder) addQuadratic() {
	for e := range b.pairs() {
		if q := b.q[e.k]; q != 0 {
			b.Quadratic = append(b.Quadratic, mip.Product{I: e.i, J: e.j, Value: q})
		}
	}
}
