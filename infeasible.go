package pdsp

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strings"
	"time"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/mip"
	"github.com/pdsp-go/pdsp/models"
)

// explainTime is the most that is spent on finding which constraints conflict.
const explainTime = 2 * time.Second

// plainlyInfeasible returns why no selection exists, if one constraint shows it, or else "".
func plainlyInfeasible(in *instance.Instance) string {
	included := slices.Compact(slices.Sorted(slices.Values(in.Include)))
	excluded := slices.Compact(slices.Sorted(slices.Values(in.Exclude)))
	for k, i := range included {
		if _, both := slices.BinarySearch(excluded, i); both {
			return fmt.Sprintf("item %s is both included and excluded", in.ID(i))
		}
		for t := 0; t < k && in.MinDistance > 0; t++ {
			if j := included[t]; in.TooClose(i, j) {
				return fmt.Sprintf("the included items %s and %s are %g apart, under the minimum distance %g",
					in.ID(j), in.ID(i), in.Distances.Distance(i, j), in.MinDistance)
			}
		}
	}
	if len(included) > in.P {
		return fmt.Sprintf("%d items are included, more than p = %d", len(included), in.P)
	}
	if left := in.N() - len(excluded); left < in.P {
		return fmt.Sprintf("%d items are excluded, which leaves %d, fewer than p = %d", len(excluded), left, in.P)
	}
	for k, c := range in.Constraints {
		least, most, slack := reach(in, c, included, excluded)
		switch name := in.ConstraintName(k); {
		case c.Min > c.Max:
			return fmt.Sprintf("%s: its minimum %g is above its maximum %g", name, c.Min, c.Max)
		case most+slack < c.Min:
			return fmt.Sprintf("%s: it needs at least %g, but %d items give at most %g", name, c.Min, in.P, most)
		case least-slack > c.Max:
			return fmt.Sprintf("%s: it allows at most %g, but %d items give at least %g", name, c.Max, in.P, least)
		}
	}
	return ""
}

// reach returns the range of a row over all selections, and a margin well above its rounding.
func reach(in *instance.Instance, c instance.Constraint, included, excluded []int) (least, most, slack float64) {
	weights := make([]float64, in.N())
	for k, i := range c.Items {
		weights[i] = c.Weights[k]
	}
	for _, i := range included {
		least, slack = least+weights[i], slack+math.Abs(weights[i])
	}
	for _, i := range slices.Concat(included, excluded) {
		weights[i] = math.NaN()
	}
	weights = slices.DeleteFunc(weights, math.IsNaN)
	slices.Sort(weights)
	most = least
	for k := range in.P - len(included) {
		low, high := weights[k], weights[len(weights)-1-k]
		least, most, slack = least+low, most+high, slack+math.Abs(low)+math.Abs(high)
	}
	return least, most, 1e-10 * slack
}

// explainInfeasible names constraints that conflict. It drops each in turn,
// for good if the rest are still proven infeasible.
func (r *run) explainInfeasible(ctx context.Context) string {
	ctx, cancel := context.WithTimeout(ctx, explainTime)
	defer cancel()
	kept := *r.in
	kept.Constraints = slices.Clone(kept.Constraints)
	for k := range kept.Constraints {
		kept.Constraints[k].Name = r.in.ConstraintName(k)
	}
	try := func(drop func(*instance.Instance)) {
		without := kept
		drop(&without)
		if r.provenInfeasible(ctx, &without) {
			kept = without
		}
	}
	try(func(in *instance.Instance) { in.MinDistance = 0 })
	for k := len(kept.Constraints) - 1; k >= 0; k-- {
		try(func(in *instance.Instance) { in.Constraints = slices.Delete(slices.Clone(in.Constraints), k, k+1) })
	}
	try(func(in *instance.Instance) { in.Include = nil })
	try(func(in *instance.Instance) { in.Exclude = nil })

	var names []string
	for _, c := range kept.Constraints {
		names = append(names, c.Name)
	}
	if kept.MinDistance > 0 {
		names = append(names, fmt.Sprintf("the minimum distance %g", kept.MinDistance))
	}
	if len(kept.Include) > 0 {
		names = append(names, "the included items")
	}
	if len(kept.Exclude) > 0 {
		names = append(names, "the excluded items")
	}
	return fmt.Sprintf("no %d items satisfy %s", kept.P, strings.Join(names, " together with "))
}

func (r *run) provenInfeasible(ctx context.Context, in *instance.Instance) bool {
	if r.solver == nil || ctx.Err() != nil {
		return false
	}
	all := make([]int, in.N())
	for i := range all {
		all[i] = i
	}
	step, err := models.Bisection(ctx, in, all, in.TooClose)
	if err != nil {
		return false
	}
	outcome, err := r.solver.Solve(ctx, step.Model, mip.Options{TimeLimit: explainTime / 4})
	return err == nil && outcome.Status == mip.Infeasible
}
