package models

import (
	"math"

	"github.com/pdsp-go/pdsp/mip"
)

// LPA is the model (LP_A) of Spiers, Bui and Loxton,
//
//	max θ   subject to   θ ≤ h(x, y) for y in A,   Σx = p,   x binary,
//
// where h(·, y) is the cut at y. With a family of several parts, θ is their sum.
// A starts with one point, and Separate adds the others.
type LPA struct {
	Model *mip.Model

	spec LPASpec
	n    int // x is variables 0 … n-1, and the θ_k follow
	units
	lazySpacing bool // the minimum distance has no rows in the model
}

// Separate is the callback of their Algorithm 1. Whenever the solver meets a
// selection y with θ > f(y), it adds y to A, and the search goes on in the same tree.
func (a *LPA) Separate(point mip.Point) ([]mip.Row, error) {
	if !point.Integral {
		return a.separateFractional(point)
	}
	y, chosen := a.round(point.X)
	value, feasible := a.spec.Incumbent.Offer(chosen)
	if a.theta(point.X) <= a.harmless() {
		return nil, nil
	}
	rows, err := a.violatedCuts(y, point.X, value)
	if !feasible && a.lazySpacing {
		rows = append(rows, a.spacingRows(chosen)...)
	}
	if len(rows) == 0 && err == nil {
		// No cut helps, yet accepting θ could prune a selection that is wanted:
		// a tie for the pool, or one that differs by less than the solver can
		// see. As y has been offered, it may simply be forbidden.
		rows = append(rows, a.Forbid(point.X))
	}
	return rows, err
}

// Forbid returns the row that cuts off the selection at x and no other.
func (a *LPA) Forbid(x []float64) mip.Row {
	_, chosen := a.round(x)
	return sum(chosen, math.Inf(-1), float64(len(chosen)-1))
}

// A fractional point is cut for this many rounds at the root and at other nodes.
const rootRounds, nodeRounds = 3, 1

// separateFractional goes beyond the paper: a cut needs only Σy = p to be
// valid. The cut at the node's relaxed optimum gives the node's best bound at
// once, where cuts at the solver's own points would only approach it.
func (a *LPA) separateFractional(point mip.Point) ([]mip.Row, error) {
	if !a.spec.Fractional || point.Round >= rootRounds || point.Depth > 0 && point.Round >= nodeRounds {
		return nil, nil
	}
	y := a.onPlane(point.X)
	if a.spec.Optimum != nil && point.Round == 0 {
		if best := a.spec.Optimum(y, point.Lower[:a.n], point.Upper[:a.n]); best != nil {
			if rows, err := a.violatedCuts(best, point.X, math.NaN()); len(rows) > 0 || err != nil {
				return rows, err
			}
		}
	}
	return a.violatedCuts(y, point.X, math.NaN())
}
