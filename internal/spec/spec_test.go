package spec

import (
	"fmt"
	"testing"
	"time"
)

func TestSharesRoundUpExactly(t *testing.T) {
	for tenths := 1; tenths <= 1000; tenths += 3 {
		size, err := ParseSize(fmt.Sprintf("%d.%d%%", tenths/10, tenths%10))
		if err != nil {
			t.Fatal(err)
		}
		for _, n := range []int{1, 25, 50, 100, 1000, 85900} {
			if got, want := size.Of(n), (tenths*n+999)/1000; got != want {
				t.Errorf("%s of %d is %d, want %d", size, n, got, want)
			}
		}
	}
}

func TestSize(t *testing.T) {
	for text, want := range map[string]int{"7": 7, "010": 10, "010%": 10, "7%": 7, ".5%": 1, "100%": 100, "200": 200} {
		if size, err := ParseSize(text); err != nil || size.Of(100) != want {
			t.Errorf("%q of 100 is %d (%v), want %d", text, size.Of(100), err, want)
		}
	}
	for _, text := range []string{"", "0", "-1", "2.5", "ten", "%", "0%", "101%", "-5%", "1/2%", "1e999999999%"} {
		if _, err := ParseSize(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestDuration(t *testing.T) {
	for text, want := range map[string]time.Duration{
		"10": 10 * time.Second, "10s": 10 * time.Second, "0.25": 250 * time.Millisecond, "1h30m": 90 * time.Minute,
		"0": 0, "1e-12": time.Nanosecond, "1e30": 0, "inf": 0,
	} {
		if got, err := ParseDuration(text); err != nil || got != want {
			t.Errorf("%q is %v (%v), want %v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "-1", "-1s", "NaN", "soon"} {
		if _, err := ParseDuration(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}

func TestMethod(t *testing.T) {
	for text, want := range map[string]Method{
		"native":                 {Name: "native"},
		"paper@glpk":             {Name: "paper", Solver: "glpk"},
		"lazy:tangent":           {Name: "lazy", Cuts: "tangent"},
		"lazy@highs:partitioned": {Name: "lazy", Solver: "highs", Cuts: "partitioned"},
	} {
		if got, err := ParseMethod(text); err != nil || got != want || got.String() != text {
			t.Errorf("%q is %#v (%v), want %#v", text, got, err, want)
		}
	}
	for _, text := range []string{"", "@highs", "lazy@", "lazy:", "lazy:tangent@highs", "lazy@a@b"} {
		if _, err := ParseMethod(text); err == nil {
			t.Errorf("%q was accepted", text)
		}
	}
}
