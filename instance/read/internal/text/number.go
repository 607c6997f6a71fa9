package text

import (
	"fmt"
	"math"
	"strconv"
	"strings"
)

// exactPowers are the powers of ten that Number divides by. Each is a float64.
var exactPowers = [...]float64{1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15}

// Number parses a finite decimal number whose decimal mark is mark, correctly
// rounded. Unlike strconv it refuses NaN, infinities, hexadecimal and underscores.
func Number(s string, mark byte) (float64, bool) {
	k := 0
	if s != "" && (s[0] == '-' || s[0] == '+') {
		k++
	}
	var mantissa uint64
	digits, point := 0, -1
	for ; k < len(s); k++ {
		if d := s[k] - '0'; d <= 9 {
			mantissa = mantissa*10 + uint64(d)
			digits++
		} else if s[k] == mark && point < 0 {
			point = digits
		} else {
			break
		}
	}
	if digits == 0 || k < len(s) && s[k]|0x20 != 'e' {
		return 0, false
	}
	if k == len(s) && digits < len(exactPowers) {
		// Both operands are exact, so the one division rounds correctly.
		v := float64(mantissa)
		if point >= 0 {
			v /= exactPowers[digits-point]
		}
		if s[0] == '-' {
			v = -v
		}
		return v, true
	}
	if strings.IndexByte(s[k:], '_') >= 0 {
		return 0, false
	}
	if mark != '.' && point >= 0 {
		var buf [32]byte
		b := append(buf[:0], s...)
		b[strings.IndexByte(s, mark)] = '.'
		v, err := strconv.ParseFloat(string(b), 64)
		return v, err == nil
	}
	v, err := strconv.ParseFloat(s, 64)
	return v, err == nil
}

// Count parses a whole number of at most 18 digits and no sign.
func Count(s string) (int64, bool) {
	var v int64
	for k := range len(s) {
		d := s[k] - '0'
		if d > 9 {
			return 0, false
		}
		v = v*10 + int64(d)
	}
	return v, s != "" && len(s) <= 18
}

// Within parses a number with a decimal point and a magnitude of at most limit.
func Within(s string, limit float64) (float64, error) {
	v, ok := Number(s, '.')
	if !ok || math.Abs(v) > limit {
		return 0, fmt.Errorf("%s is not a number within ±%g", Quote(s), limit)
	}
	return v, nil
}

// Format returns the shortest text that parses back to v.
func Format(v float64) string {
	if size := math.Abs(v); size != 0 && (size < 1e-6 || size >= 1e21) {
		return strconv.FormatFloat(v, 'g', -1, 64)
	}
	return strconv.FormatFloat(v, 'f', -1, 64)
}
