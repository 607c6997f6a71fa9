package models

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/pdsp-go/pdsp/cuts"
	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/internal/conflict"
	"github.com/pdsp-go/pdsp/mip"
)

// maxCliqueItems is the most items whose minimum distance is written out as
// clique rows. Beyond it, pairs are forbidden as the solver meets them.
const maxCliqueItems = 4000

// Incumbent judges the selections that a solver meets. It, not the solver, holds the best one.
type Incumbent interface {
	// Offer takes the chosen variables. It returns their objective, and whether they meet the side constraints.
	Offer(chosen []int) (value float64, feasible bool)
	// Levels returns the best objective so far, and the objective at or below
	// which a selection is of no interest. Either may be -Inf; neither falls.
	Levels() (best, cutoff float64)
}

// LPASpec is what (LP_A) is built from.
type LPASpec struct {
	// Instance supplies the side constraints. Variable k stands for its item
	// Items[k], the items in Ones are chosen already, and all others are not.
	Instance    *instance.Instance
	Items, Ones []int

	Problem   *cuts.Problem // the objective on Items
	Separator cuts.Separator
	Incumbent Incumbent

	Start      []float64 // a point with Σx = p; the first cuts are made at the nearest selection
	Fractional bool      // cut at fractional points too
	// Optimum, when set, returns a point with Σx = p that is worth cutting at
	// under the given bounds, or nil. x is the solver's own point there.
	Optimum func(x, lower, upper []float64) []float64

	Scale float64 // no q is larger in magnitude
	Noise float64 // how far rounding may leave a cut invalid

	// Twins and Clusters list runs of variables, as first and one past the last.
	// Twins are chosen in order. Each cluster gets a variable for its count, to branch on.
	Twins, Clusters [][2]int

	// Added, when set, is told of each cut that is added, with how far θ lay
	// above it. value is the objective at the cut's point, or NaN if that is fractional.
	Added func(cut cuts.Cut, violation, value float64)
}

// NewLPA builds the model with its first cuts. It returns ctx's error if ctx ends.
func NewLPA(ctx context.Context, spec LPASpec) (*LPA, error) {
	a := &LPA{Model: &mip.Model{Name: "lpa", Maximize: true}, spec: spec, n: len(spec.Items)}
	b := &builder{Model: a.Model, ctx: ctx, in: a.restricted(), n: a.n, p: spec.Problem.P}
	all := make([]int, a.n)
	for i := range all {
		all[i] = b.AddVar(mip.Var{Upper: 1, Integer: true})
	}
	b.add(sum(all, float64(b.p), float64(b.p)))
	if err := a.addThetas(); err != nil {
		return nil, err
	}
	b.addScaledSides()
	if err := a.addSpacing(b); err != nil {
		return nil, err
	}
	for _, run := range spec.Twins {
		for i := run[0] + 1; i < run[1]; i++ {
			b.add(mip.Row{Index: []int{i - 1, i}, Value: []float64{1, -1}, Upper: math.Inf(1)})
		}
	}
	for _, run := range slices.Concat(spec.Clusters, spec.Twins) {
		count := b.AddVar(mip.Var{Upper: float64(min(run[1]-run[0], b.p)), Integer: true, Priority: 1})
		row := sum(append(slices.Clone(all[run[0]:run[1]]), count), 0, 0)
		row.Value[len(row.Value)-1] = -1
		b.add(row)
	}
	return a, ctx.Err()
}

// restricted returns the linear side constraints on the variables, with the ones' share taken off.
func (a *LPA) restricted() *instance.Instance {
	in, sub := a.spec.Instance, &instance.Instance{}
	const one = -1
	variable := make([]int, in.N()) // each item's variable plus 1, or one, or 0
	for k, item := range a.spec.Items {
		variable[item] = k + 1
	}
	for _, item := range a.spec.Ones {
		variable[item] = one
	}
	for _, c := range in.Constraints {
		var row instance.Constraint
		var fixed, slack float64
		for k, item := range c.Items {
			if v, w := variable[item], c.Weights[k]; v == one {
				fixed, slack = fixed+w, slack+2e-12*math.Abs(w)
			} else if v > 0 && w != 0 {
				row.Items, row.Weights = append(row.Items, v-1), append(row.Weights, w)
			}
		}
		if c.Min == c.Max && fixed == math.Trunc(fixed) && slack < 1e-7 {
			slack = 0 // an equation of counts stays an equation
		}
		row.Min, row.Max = c.Min-fixed-slack, c.Max-fixed+slack
		sub.Constraints = append(sub.Constraints, row)
	}
	return sub
}

func (a *LPA) addSpacing(b *builder) error {
	in, items, ones := a.spec.Instance, a.spec.Items, a.spec.Ones
	if in.MinDistance == 0 {
		return nil
	}
	for k, one := range ones {
		if slices.ContainsFunc(ones[:k], func(other int) bool { return in.TooClose(one, other) }) {
			b.addSide(mip.Row{Lower: math.Inf(1)})
			return nil
		}
		for i, item := range items {
			if in.TooClose(one, item) {
				b.Vars[i].Upper = 0
			}
		}
		if err := b.ctx.Err(); err != nil {
			return err
		}
	}
	if a.lazySpacing = a.n > maxCliqueItems; a.lazySpacing {
		return nil
	}
	g, err := conflict.Build(b.ctx, a.n, func(i, j int) bool { return in.TooClose(items[i], items[j]) })
	if err == nil {
		err = b.addCliques(g, func(i int) int { return i })
	}
	if a.lazySpacing = errors.Is(err, conflict.ErrTooLarge); a.lazySpacing {
		return nil
	}
	return err
}

// spacingRows returns a clique row around each chosen variable that is too close to an earlier one.
func (a *LPA) spacingRows(chosen []int) (rows []mip.Row) {
	const maxRows, maxClique = 20, 200
	near := func(i, j int) bool { return a.spec.Instance.TooClose(a.spec.Items[i], a.spec.Items[j]) }
	for k, i := range chosen {
		at := slices.IndexFunc(chosen[:k], func(j int) bool { return near(i, j) })
		if at < 0 {
			continue
		}
		clique := []int{i, chosen[at]}
		for j := 0; j < a.n && len(clique) < maxClique; j++ {
			if !slices.ContainsFunc(clique, func(m int) bool { return m == j || !near(m, j) }) {
				clique = append(clique, j)
			}
		}
		if rows = append(rows, sum(clique, math.Inf(-1), 1)); len(rows) == maxRows {
			break
		}
	}
	return rows
}
