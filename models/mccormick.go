package models

// McCormick is Kuo with only the rows that the sign of q_ij needs. The
// objective pushes y_ij up where q_ij > 0, and down where q_ij < 0.
func McCormick() Formulation {
	return Formulation{name: "mccormick", perPair: size{1, 2, 4}, build: func(b *builder) error {
		b.addProducts()
		for e := range b.pairs() {
			switch q := b.q[e.k]; {
			case q > 0:
				b.capProduct(e)
			case q < 0:
				b.forceProduct(e)
			}
		}
		return nil
	}}
}
