package models

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/cuts"
	"github.com/pdsp-go/pdsp/mip"
)

// addThetas adds the θ_k, and the cuts at the selection nearest to the start.
func (a *LPA) addThetas() error {
	problem, count := a.spec.Problem, float64(a.spec.Problem.P)
	order := make([]int, a.n)
	for i := range order {
		order[i] = i
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(a.spec.Start[j], a.spec.Start[i]) })
	y := make([]float64, a.n)
	for _, i := range order[:problem.P] {
		y[i] = 1
	}
	first, err := a.cutsAt(y, true)
	if err != nil {
		return err
	}
	origin, ceiling := make([]float64, len(first)), make([]float64, len(first))
	largest, allCeilings := a.spec.Scale, 0.0
	for k, cut := range first {
		middle := centre(cut, y)
		largest = max(largest, slices.Max(cut.Coef)-middle, middle-slices.Min(cut.Coef))
		origin[k], ceiling[k] = cut.At(y), cut.Constant+count*slices.Max(cut.Coef)
		allCeilings += ceiling[k]
	}
	a.setUnits(origin, largest)
	// Finite bounds that no selection reaches let a solver check its own bounds.
	floor := problem.Constant + count*slices.Min(problem.C) - count*count*a.spec.Scale
	for k := range first {
		theta := a.Model.AddVar(mip.Var{
			Lower: a.scale*(floor-(allCeilings-ceiling[k])-origin[k]-a.spec.Noise) - 1,
			Upper: a.scale*(ceiling[k]-origin[k]+a.spec.Noise) + 1,
			Cost:  1,
		})
		a.Model.Rows = append(a.Model.Rows, a.row(k, first[k], y))
		// Before its first cut, θ lies at its upper bound.
		a.added(first[k], a.Model.Vars[theta].Upper, a.total)
	}
	return nil
}

// cutsAt asks the family for its cuts at y, and checks as much of its contract as is cheap.
func (a *LPA) cutsAt(y []float64, isSelection bool) ([]cuts.Cut, error) {
	made := a.spec.Separator.Cuts(y)
	if len(made) == 0 && isSelection || len(made) > 0 && a.origin != nil && len(made) != len(a.origin) {
		return nil, fmt.Errorf("the cut family returned %d cuts, not one for each of its parts", len(made))
	}
	for _, cut := range made {
		if len(cut.Coef) != a.n {
			return nil, fmt.Errorf("the cut family returned %d coefficients for %d items", len(cut.Coef), a.n)
		}
		if v := cut.At(y); math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("the cut family returned a cut whose value is %v", v)
		}
	}
	return made, nil
}

// violatedCuts returns the rows of the cuts at y that the solver's point x
// breaks. value is f(y), or NaN if y is fractional.
func (a *LPA) violatedCuts(y, x []float64, value float64) (rows []mip.Row, err error) {
	made, err := a.cutsAt(y, !math.IsNaN(value))
	if err != nil {
		return nil, err
	}
	var height float64
	for _, cut := range made {
		height += cut.At(y)
	}
	if height < value-100*a.spec.Noise-1e-10*math.Abs(value) && len(a.spec.Twins) == 0 {
		return nil, fmt.Errorf("the cut family is not valid: its cuts allow %v at a selection worth %v", height, value)
	}
	least := 2 * mip.ViolationTol
	if room := a.theta(x) - a.Cutoff(); math.IsNaN(value) && !math.IsInf(room, 0) {
		// A fractional cut must close a fair share of the node's gap to be worth a row.
		const usefulShare = 0.05
		least = max(10*least, usefulShare*room/float64(len(made)))
	}
	for k, cut := range made {
		row := a.row(k, cut, y)
		if violation := row.Violation(x); violation > least {
			rows = append(rows, row)
			a.added(cut, violation, value)
		}
	}
	return rows, nil
}

func (a *LPA) added(cut cuts.Cut, violation, value float64) {
	if a.spec.Added != nil {
		a.spec.Added(cut, violation/a.scale, value)
	}
}

// row returns cut k in the model's units. It subtracts a multiple of Σx = p,
// so that the coefficients that matter lie near zero.
func (a *LPA) row(k int, cut cuts.Cut, y []float64) mip.Row {
	middle := centre(cut, y)
	row := mip.Row{
		Index: append(make([]int, 0, a.n+1), a.n+k), Value: append(make([]float64, 0, a.n+1), 1),
		Lower: math.Inf(-1), Upper: a.scale * (cut.Constant + middle*float64(a.spec.Problem.P) - a.origin[k]),
	}
	for i, coef := range cut.Coef {
		// A coefficient near the solver's tolerances does harm; leaving it out relaxes the row.
		if v := a.scale * (coef - middle); math.Abs(v) > 1e-8 {
			row.Index, row.Value = append(row.Index, i), append(row.Value, -v)
		} else {
			row.Upper += max(v, 0)
		}
	}
	return row
}

// centre returns the median of a cut's coefficients where y is positive.
func centre(cut cuts.Cut, y []float64) float64 {
	var support []float64
	for i, v := range y {
		if v > 0 {
			support = append(support, cut.Coef[i])
		}
	}
	slices.Sort(support)
	return support[(len(support)-1)/2]
}

// round returns the selection at an integral point, and its variables.
func (a *LPA) round(x []float64) (y []float64, chosen []int) {
	y = make([]float64, a.n)
	for i, v := range x[:a.n] {
		if v > 0.5 {
			y[i], chosen = 1, append(chosen, i)
		}
	}
	return y, chosen
}

// onPlane returns x moved into the box and onto Σx = p, which a solver meets only to its tolerance.
func (a *LPA) onPlane(x []float64) []float64 {
	y := make([]float64, a.n)
	surplus := -float64(a.spec.Problem.P)
	for i, v := range x[:a.n] {
		if v > 1e-9 {
			y[i] = min(v, 1)
		}
		surplus += y[i]
	}
	for i := 0; i < a.n && surplus != 0; i++ {
		if y[i] > 0 {
			to := min(max(y[i]-surplus, 0), 1)
			surplus, y[i] = surplus+to-y[i], to
		}
	}
	return y
}
