package instance

import (
	"math"
	"strings"
	"testing"
)

func TestMetricsOnKnownPairs(t *testing.T) {
	for _, c := range []struct {
		metric         Metric
		a, b           []float64
		exponent, want float64
	}{
		{Euclidean, []float64{1, 1}, []float64{4, 5}, 1, 5},
		{Euclidean, []float64{1, 1}, []float64{4, 5}, 2, 25},
		{Manhattan, []float64{1, 1}, []float64{5, -4}, 0.5, 3},
		{Cosine, []float64{2, 0}, []float64{3, 3}, 1, 1 - math.Sqrt2/2},
		{Hamming, []float64{1, 2, 3}, []float64{1, 7, 0}, 1, 2},
		{Jaccard, []float64{1, 1, 0, 0}, []float64{0, 1, 1, 0}, 1, 2.0 / 3},
		{Jaccard, []float64{0, 0}, []float64{0, 0}, 1, 0},
		{Haversine, []float64{90, 0}, []float64{0, 123}, 1, EarthRadius * math.Pi / 2},
		{Haversine, []float64{10, 20}, []float64{-10, -160}, 1, EarthRadius * math.Pi},
	} {
		p, err := NewPoints(append(c.a, c.b...), len(c.a), c.metric, c.exponent)
		if err != nil {
			t.Fatal(err)
		}
		if got := p.At(0, 1); math.Abs(got-c.want) > 1e-14*c.want {
			t.Errorf("%s^%v between %v and %v = %v, want %v", c.metric, c.exponent, c.a, c.b, got, c.want)
		}
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	points := func(metric Metric, exponent float64, coords ...float64) error {
		_, err := NewPoints(coords, 2, metric, exponent)
		return err
	}
	matrix := func(data ...float64) error {
		_, err := NewMatrix(2, data)
		return err
	}
	three, _ := Generate(Cube, 3, 2, 1)
	valid := func(in Instance) error {
		in.Distances = three
		return in.Validate()
	}
	for want, err := range map[string]error{
		"point 1, coordinate 0: NaN": points(Euclidean, 1, 0, 0, math.NaN(), 0),
		"outside (0, 2]":             points(Euclidean, 2.5, 0, 0),
		"outside (0, 1]":             points(Manhattan, 2, 0, 0),
		"not 0 or 1":                 points(Jaccard, 1, 0, 2),
		"every coordinate is zero":   points(Cosine, 1, 0, 0),
		"latitude 91":                points(Haversine, 1, 91, 0),
		"rescale":                    points(Euclidean, 1, 0, 0, 1e-200, 0),
		"but entry (1, 0) is 2":      matrix(0, 1, 2, 0),
		"diagonal":                   matrix(1, 1, 1, 0),
		"+Inf":                       matrix(0, math.Inf(1), math.Inf(1), 0),
		"p = 4 is outside 1..3":      valid(Instance{P: 4}),
		"include: item 3":            valid(Instance{P: 1, Include: []int{3}}),
		"listed twice":               valid(Instance{P: 1, Constraints: []Constraint{Quota("q", []int{1, 1}, 0, 1)}}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want an error with %q", err, want)
		}
	}
}

func TestCheckForgivesOnlyRounding(t *testing.T) {
	points, _ := NewPoints([]float64{0.1, 0.3, 0.45}, 1, Euclidean, 1)
	in := Instance{Distances: points, P: 2, MinDistance: 0.2, Constraints: []Constraint{Budget("cost", []float64{0.1, 0.2, 0.2000001}, 0.3)}}
	if err := in.Check([]int{0, 1}); err != nil {
		t.Errorf("a selection on both limits: %v", err)
	}
	if err := in.Check([]int{0, 2}); err == nil || !strings.Contains(err.Error(), "cost") {
		t.Errorf("over the budget: %v", err)
	}
	in.Constraints = nil
	if err := in.Check([]int{1, 2}); err == nil || !strings.Contains(err.Error(), "minimum distance") {
		t.Errorf("too close: %v", err)
	}
}

func TestGeneratedPointsLieOnTheirShape(t *testing.T) {
	cube, _ := Generate(Cube, 50, 3, 7)
	sphere, _ := Generate(Sphere, 50, 3, 7)
	for i := range 50 {
		if d := squaredDistance(sphere.Point(i), []float64{50, 50, 50}); math.Abs(d-2500) > 1e-9 {
			t.Errorf("sphere point %v", sphere.Point(i))
		}
		for _, v := range cube.Point(i) {
			if v < 0 || v > 100 {
				t.Errorf("cube point %v", cube.Point(i))
			}
		}
	}
}
