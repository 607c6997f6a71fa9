package models

// RLTAggregate is Kuo with the sum of the rows that RLT adds:
//
//	Σ_{i<j} y_ij = p(p − 1)/2.
func RLTAggregate() Formulation {
	return Formulation{name: "rlt-aggregate", perPair: size{1, 3, 8}, build: func(b *builder) error {
		b.addKuo()
		var products []int
		for e := range b.pairs() {
			products = append(products, b.y(e))
		}
		chosen := float64(b.p * (b.p - 1) / 2)
		b.add(sum(products, chosen, chosen))
		return nil
	}}
}
