package pdsp_test

import (
	"context"
	"fmt"
	"log"

	"github.com/pdsp-go/pdsp"
	"github.com/pdsp-go/pdsp/instance"
)

func ExampleSolve() {
	// The corners of a 4×3 rectangle, and two points inside it.
	coords := []float64{0, 0, 4, 0, 2, 1, 0, 3, 1, 2, 4, 3}
	points, err := instance.NewPoints(coords, 2, instance.Euclidean, 1)
	if err != nil {
		log.Fatal(err)
	}
	result, err := pdsp.Solve(context.Background(), &instance.Instance{Distances: points, P: 4}, pdsp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, result.Objective, result.Selected)
	// Output: optimal 24 [0 1 3 5]
}
