package instance

import (
	"fmt"
	"math"
)

// Metric names a way to measure the distance between two points.
type Metric string

// The metrics. Each is of negative type for every exponent that it accepts,
// which makes the objective concave on the plane Σx = p without any check.
const (
	Euclidean Metric = "euclidean"
	Manhattan Metric = "manhattan"
	Cosine    Metric = "cosine"    // 1 − cosine similarity; no point may be all zeros
	Hamming   Metric = "hamming"   // the number of coordinates that differ
	Jaccard   Metric = "jaccard"   // on 0/1 coordinates; two all-zero points are 0 apart
	Haversine Metric = "haversine" // great-circle km; latitude then longitude, in degrees
)

// EarthRadius is the radius in km of the sphere that Haversine measures on.
const EarthRadius = 6371.0

// Metrics lists every metric.
func Metrics() []Metric {
	return []Metric{Euclidean, Manhattan, Cosine, Hamming, Jaccard, Haversine}
}

// MaxExponent returns the largest exponent under which m stays of negative type.
func (m Metric) MaxExponent() float64 {
	if m == Euclidean {
		return 2
	}
	return 1
}

// between measures from a to b, both as returned by Points.Vector.
func (m Metric) between(a, b []float64) float64 {
	var sum, other float64
	switch m {
	case Euclidean:
		return math.Sqrt(squaredDistance(a, b))
	case Cosine:
		return squaredDistance(a, b) / 2
	case Manhattan:
		for k, v := range a {
			sum += math.Abs(v - b[k])
		}
	case Hamming:
		for k, v := range a {
			if v != b[k] {
				sum++
			}
		}
	case Jaccard:
		for k, v := range a {
			sum += math.Abs(v - b[k])
			other += max(v, b[k])
		}
		return sum / max(other, 1)
	case Haversine:
		// Unlike the arcsine form, this keeps its precision near the antipode.
		for k, v := range a {
			other += (v + b[k]) * (v + b[k])
		}
		return 2 * EarthRadius * math.Atan2(math.Sqrt(squaredDistance(a, b)), math.Sqrt(other))
	}
	return sum
}

func squaredDistance(a, b []float64) (sum float64) {
	for k, v := range a {
		sum += (v - b[k]) * (v - b[k])
	}
	return sum
}

// reject returns the coordinate of point that m cannot take (-1 for the point
// as a whole) and the cause, or an empty cause.
func (m Metric) reject(point []float64) (coordinate int, cause string) {
	var largest float64
	for k, v := range point {
		if !within(v, MaxCoordinate) {
			return k, fmt.Sprintf("%v is not a number within ±%g", v, MaxCoordinate)
		}
		if m == Jaccard && v != 0 && v != 1 {
			return k, fmt.Sprintf("%v is not 0 or 1, which the jaccard metric needs", v)
		}
		largest = max(largest, math.Abs(v))
	}
	switch {
	case m == Cosine && largest < 1/MaxCoordinate:
		return -1, "every coordinate is zero, so the cosine metric has no direction to compare"
	case m == Haversine && math.Abs(point[0]) > 90:
		return 0, fmt.Sprintf("latitude %v is outside -90..90", point[0])
	case m == Haversine && (point[1] < -180 || point[1] > 360):
		return 1, fmt.Sprintf("longitude %v is outside -180..360", point[1])
	}
	return 0, ""
}

// appendUnit appends the unit vector that stands for point under Cosine or Haversine.
func (m Metric) appendUnit(dst, point []float64) []float64 {
	if m == Haversine {
		sinLat, cosLat := math.Sincos(point[0] * math.Pi / 180)
		sinLon, cosLon := math.Sincos(point[1] * math.Pi / 180)
		return append(dst, cosLat*cosLon, cosLat*sinLon, sinLat)
	}
	var sum float64
	for _, v := range point {
		sum += v * v
	}
	norm := math.Sqrt(sum)
	for _, v := range point {
		dst = append(dst, v/norm)
	}
	return dst
}
