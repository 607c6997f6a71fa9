package cuts

import (
	"context"
	"math"

	"github.com/pdsp-go/pdsp/internal/shift"
)

func init() { Register("shifted", shifted{}) }

// shifted takes the tangents of g(x) = f(x) + ½ Σ u_i (x_i² − x_i), with u as
// large as concavity allows. A negative u makes it valid for any matrix.
type shifted struct{}

func (shifted) Prepare(ctx context.Context, p *Problem) (Separator, error) {
	if p.Shift != nil {
		return p.Tangents(p.Shift), nil
	}
	n := p.Q.Len()
	m := shift.Matrix{Values: make([]float64, n*n), Stride: n, Items: make([]int, n), Groups: []int{0, n}}
	unit := make([]float64, n)
	for i := range n {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := m.Values[i*n : (i+1)*n]
		m.Items[i], unit[i] = i, 1
		p.Q.MulVec(row, unit)
		unit[i] = 0
		for _, q := range row {
			m.Scale = max(m.Scale, math.Abs(q))
		}
	}
	u, err := shift.Even(ctx, m)
	return p.Tangents(u), err
}
