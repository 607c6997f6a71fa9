package mip

import (
	"errors"
	"fmt"
	"math"
)

// Validate returns an error that names the first fault in m: a NaN, an
// infinite coefficient, a bound that is infinite on the wrong side, or an index
// that is out of range or repeated. Crossed bounds are no fault: they make the
// model infeasible.
func (m *Model) Validate() error {
	if !finite(m.Offset) {
		return fmt.Errorf("mip: the offset is %v", m.Offset)
	}
	for j, v := range m.Vars {
		if !finite(v.Cost) {
			return fmt.Errorf("mip: variable %d: the cost is %v", j, v.Cost)
		}
		if err := checkBounds(v.Lower, v.Upper); err != nil {
			return fmt.Errorf("mip: variable %d: %w", j, err)
		}
	}
	seen := make([]bool, len(m.Vars))
	for i, r := range m.Rows {
		if err := r.Validate(seen); err != nil {
			return fmt.Errorf("mip: row %d: %w", i, err)
		}
	}
	for k, q := range m.Quadratic {
		if min(q.I, q.J) < 0 || max(q.I, q.J) >= len(m.Vars) || !finite(q.Value) {
			return fmt.Errorf("mip: product %d: %v·x[%d]·x[%d] is not a term on %d variables", k, q.Value, q.I, q.J, len(m.Vars))
		}
	}
	return nil
}

// Validate checks r as Model.Validate does. The scratch slice has one false
// entry for each variable of the model, and is left that way.
func (r Row) Validate(scratch []bool) (err error) {
	if len(r.Index) != len(r.Value) {
		return fmt.Errorf("%d indices but %d values", len(r.Index), len(r.Value))
	}
	marked := 0
	for k, j := range r.Index {
		switch {
		case j < 0 || j >= len(scratch):
			err = fmt.Errorf("index %d is outside the %d variables", j, len(scratch))
		case scratch[j]:
			err = fmt.Errorf("index %d is repeated", j)
		case !finite(r.Value[k]):
			err = fmt.Errorf("the coefficient of variable %d is %v", j, r.Value[k])
		}
		if err != nil {
			break
		}
		scratch[j] = true
		marked++
	}
	for _, j := range r.Index[:marked] {
		scratch[j] = false
	}
	return errors.Join(err, checkBounds(r.Lower, r.Upper))
}

func checkBounds(lower, upper float64) error {
	if lower < math.Inf(1) && upper > math.Inf(-1) {
		return nil
	}
	return fmt.Errorf("the bounds are [%v, %v]", lower, upper)
}

func finite(v float64) bool { return math.Abs(v) <= math.MaxFloat64 }
