package glpkbridge

import (
	"testing"

	"github.com/pdsp-go/pdsp/mip/miptest"
)

func TestConformance(t *testing.T) {
	s, err := New()
	miptest.Require(t, err)
	miptest.Run(t, s)
}
