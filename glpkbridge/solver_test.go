package glpkbridge

import (
	"testing"

	"github.com/pdsp-go/pdsp/mip/miptest"
)

func newSolver(t *testing.T) *Solver {
	s, err := New()
	miptest.Require(t, err)
	return s
}

func TestConformance(t *testing.T) { miptest.Run(t, newSolver(t)) }
