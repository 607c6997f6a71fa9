// Package cutstest checks a cut family against enumeration.
//
//	func TestFamily(t *testing.T) {
//		if err := cutstest.Check(myFamily{}); err != nil {
//			t.Fatal(err)
//		}
//	}
package cutstest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"
	"reflect"
	"slices"

	"github.com/pdsp-go/pdsp/cuts"
)

const (
	// tolerance is the rounding that is forgiven, relative to the sum of the
	// magnitudes of the objective's terms. It is well under the default gap.
	tolerance = 1e-11
	// fractionalPoints is the number of fractional points that are cut in each problem.
	fractionalPoints = 30
)

// Check runs f on a fixed set of small problems, and returns the first breach
// of the contracts of cuts.Family and cuts.Separator, or nil.
//
// It asks for the cuts at every selection and at fractional points. Those at
// a selection must add up to its objective, and no cut may remove any
// selection. The problems have scores, duplicates, ties, extreme scales and
// matrices that are not concave, which f may refuse with cuts.ErrNotConcave.
func Check(f cuts.Family) error {
	for _, s := range samples {
		for _, size := range []struct{ n, p int }{{2, 1}, {3, 2}, {6, 1}, {7, 2}, {9, 4}, {8, 5}, {5, 5}} {
			for _, shift := range []bool{false, true} {
				problem := func() *cuts.Problem { return s.problem(size.n, size.p, shift) }
				if err := check(f, problem(), problem()); err != nil {
					return fmt.Errorf("cutstest: %s, n = %d, p = %d: %w", s.name, size.n, size.p, err)
				}
			}
		}
	}
	return nil
}

// check gives f one copy of a problem, and judges it by the other.
func check(f cuts.Family, given, p *cuts.Problem) error {
	separator, err := f.Prepare(context.Background(), given)
	switch {
	case errors.Is(err, cuts.ErrNotConcave) && !p.Concave:
		return nil
	case err != nil:
		return fmt.Errorf("the call of Prepare failed: %w", err)
	case separator == nil:
		return errors.New("the call of Prepare returned neither a separator nor an error")
	}
	c := &checker{Problem: p, separator: separator, selections: selections(p.Q.Len(), p.P), slack: tolerance * termSize(p)}
	if err := c.tight(); err != nil {
		return err
	}
	for _, y := range slices.Concat(c.selections, fractions(c.selections)) {
		if err := c.valid(y); err != nil {
			return err
		}
	}
	if !reflect.DeepEqual(given, p) {
		return errors.New("the family changed the problem")
	}
	return nil
}

type checker struct {
	*cuts.Problem
	separator  cuts.Separator
	selections [][]float64
	parts      [][]float64 // f_k at each selection, as its own cuts give it
	slack      float64
}

// cutsAt returns the cuts at y, if they are well formed.
func (c *checker) cutsAt(y []float64) ([]cuts.Cut, error) {
	x := slices.Clone(y)
	made := c.separator.Cuts(x)
	if !slices.Equal(x, y) {
		return nil, errors.New("the call of Cuts changed its point")
	}
	fractional := slices.ContainsFunc(y, func(v float64) bool { return v != 0 && v != 1 })
	if len(made) == 0 && fractional {
		return nil, nil
	}
	if len(made) == 0 || len(c.parts) > 0 && len(made) != len(c.parts[0]) {
		return nil, fmt.Errorf("there are %d cuts at %.3g, not one for each part", len(made), y)
	}
	for k, cut := range made {
		if len(cut.Coef) != len(y) {
			return nil, fmt.Errorf("cut %d has %d coefficients, not one for each item", k, len(cut.Coef))
		}
		if v := cut.At(y); math.IsNaN(v) || math.IsInf(v, 0) {
			return nil, fmt.Errorf("cut %d at %.3g is not finite", k, y)
		}
	}
	return made, nil
}

// tight finds the parts of each selection, and checks that they add up to its objective.
func (c *checker) tight() error {
	for _, x := range c.selections {
		made, err := c.cutsAt(x)
		if err != nil {
			return err
		}
		var parts []float64
		var sum float64
		for _, cut := range made {
			parts, sum = append(parts, cut.At(x)), sum+cut.At(x)
		}
		if want := objective(c.Problem, x); math.Abs(sum-want) > c.slack {
			return fmt.Errorf("not tight: the cuts at %v give %v there, but the objective is %v", x, sum, want)
		}
		c.parts = append(c.parts, parts)
	}
	return nil
}

// valid checks the cuts at y against every selection.
func (c *checker) valid(y []float64) error {
	made, err := c.cutsAt(y)
	for k, cut := range made {
		for s, x := range c.selections {
			if got, want := cut.At(x), c.parts[s][k]; got < want-c.slack {
				return fmt.Errorf("not valid: cut %d at %.3g removes the selection %v: it allows %v, but that part is worth %v",
					k, y, x, got, want)
			}
		}
	}
	return err
}

func objective(p *cuts.Problem, x []float64) float64 {
	sum := p.Constant
	for i := range x {
		sum += p.C[i] * x[i]
		for j := range i {
			sum += p.Q.At(i, j) * x[i] * x[j]
		}
	}
	return sum
}

func termSize(p *cuts.Problem) float64 {
	size := math.Abs(p.Constant)
	for i, c := range p.C {
		size += math.Abs(c)
		for j := range i {
			size += math.Abs(p.Q.At(i, j))
		}
	}
	return size
}

func selections(n, p int) (all [][]float64) {
	for mask := range uint(1) << n {
		if bits.OnesCount(mask) == p {
			x := make([]float64, n)
			for i := range x {
				x[i] = float64(mask >> i & 1)
			}
			all = append(all, x)
		}
	}
	return all
}

// fractions returns mixtures of two to six selections, so that some lie on faces of the box.
func fractions(selections [][]float64) (points [][]float64) {
	rng := rand.New(rand.NewPCG(1, 1))
	for range fractionalPoints {
		y := slices.Clone(selections[rng.IntN(len(selections))])
		for range 1 + rng.IntN(5) {
			share := rng.Float64()
			for i, v := range selections[rng.IntN(len(selections))] {
				y[i] += share * (v - y[i])
			}
		}
		points = append(points, y)
	}
	return points
}
