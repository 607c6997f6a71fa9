package text

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
)

// checkNumber compares Number with strconv, under both decimal marks.
func checkNumber(t *testing.T, s string) {
	want, err := strconv.ParseFloat(s, 64)
	valid := err == nil && strings.Trim(s, "0123456789+-.eE") == ""
	swapped := strings.NewReplacer(".", ",", ",", ".").Replace(s)
	for mark, s := range map[byte]string{'.': s, ',': swapped} {
		if got, ok := Number(s, mark); ok != valid || ok && math.Float64bits(got) != math.Float64bits(want) {
			t.Errorf("Number(%q, %q) = %v, %v; want %v, %v", s, mark, got, ok, want, valid)
		}
	}
}

func TestNumberRoundsCorrectly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		checkNumber(t, strconv.FormatFloat(rng.NormFloat64()*math.Pow10(rng.IntN(12)-4), 'f', rng.IntN(20)-1, 64))
	}
}

func FuzzNumber(f *testing.F) {
	for _, s := range []string{"", "-", ".", "-0", "+.5", "5.", "1e", "1E-3", "1e1_0", "1e999", "0x1p2", "NaN", "inf", "1,5", "1.2.3", "9007199254740993", "4503599627370497.5", "4503599627370496.501", "9999999999999999999", ".9999999999999999999"} {
		f.Add(s)
	}
	f.Fuzz(checkNumber)
}
