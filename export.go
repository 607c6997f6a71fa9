package pdsp

import (
	"context"
	"strings"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/mip"
	"github.com/pdsp-go/pdsp/models"
)

// Export returns a static formulation of the instance, in its own units, for
// mip.WriteLP or mip.WriteMPS. The methods are kuo, glover, mccormick, rlt,
// rlt-aggregate, miqp and miqp-convex, and big-m for the max-min problem.
// Variable i is named xi and is 1 when item i is chosen; no ID or constraint
// name is used.
func Export(in *instance.Instance, method string) (*mip.Model, error) {
	if err := in.Validate(); err != nil {
		return nil, invalid("%w", err)
	}
	var names []string
	for _, f := range []models.Formulation{
		models.Kuo(), models.Glover(), models.McCormick(), models.RLT(), models.RLTAggregate(),
		models.MIQP(), models.MIQPConvex(), models.BigM(),
	} {
		if f.Name() != method {
			names = append(names, f.Name())
			continue
		}
		objective := MaxSum
		if method == models.BigM().Name() {
			objective = MaxMin
			if err := checkMaxMin(in); err != nil {
				return nil, err
			}
			if in.P == 1 {
				return nil, invalid("with p = 1 there is no smallest distance, and so no model to export")
			}
		}
		m, err := f.Model(context.Background(), in)
		return m, refuse(err, objective)
	}
	return nil, invalid("%q is not a model that can be exported; those are %s", method, strings.Join(names, ", "))
}
