package models

import (
	"math"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/mip"
)

// addScaledSides adds the linear side constraints, each scaled so that its
// largest weight is about 1. Items that break a row whatever else is chosen
// are excluded first, so that their weights do not set the scale.
func (b *builder) addScaledSides() {
	for _, c := range b.in.Constraints {
		b.excludeMisfits(c)
	}
	for _, c := range b.in.Constraints {
		var largest float64
		for k, i := range c.Items {
			largest = max(largest, math.Abs(c.Weights[k])*b.Vars[i].Upper)
		}
		scale := scaleUnder(largest, 1)
		r := mip.Row{Lower: c.Min * scale, Upper: c.Max * scale}
		for k, i := range c.Items {
			if b.Vars[i].Upper > 0 {
				addTerm(&r, i, c.Weights[k]*scale)
			}
		}
		// A limit out of the row's reach is as good as infinite.
		for _, limit := range []*float64{&r.Lower, &r.Upper} {
			if math.Abs(*limit) > float64(2*b.p+1) {
				*limit *= math.Inf(1)
			}
		}
		b.addSide(r)
	}
}

func (b *builder) excludeMisfits(c instance.Constraint) {
	const margin = 1e-9 // well above the rounding that Instance.Check forgives
	var least, most float64
	for _, w := range c.Weights {
		least, most = min(least, w), max(most, w)
	}
	others := float64(b.p-1) * (1 + margin)
	for k, i := range c.Items {
		w := c.Weights[k]
		slack := margin * math.Abs(w)
		if b.Vars[i].Lower == 0 && (w+others*least-slack > c.Max || w+others*most+slack < c.Min) {
			b.Vars[i].Upper = 0
		}
	}
}
