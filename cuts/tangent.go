package cuts

import "context"

func init() { Register("tangent", tangent{}) }

// tangent is the family of Spiers, Bui and Loxton: the tangent planes
// h(x, y) = f(y) + ∇f(y)ᵀ(x − y) of the objective itself.
type tangent struct{}

func (tangent) Prepare(_ context.Context, p *Problem) (Separator, error) {
	if !p.Concave {
		return nil, ErrNotConcave
	}
	return p.Tangents(nil), nil
}
