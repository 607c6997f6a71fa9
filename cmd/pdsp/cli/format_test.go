package cli

import (
	"math"
	"testing"
)

func TestFormatValue(t *testing.T) {
	for value, want := range map[float64]string{
		0: "0", 147: "147", -3.20494931: "-3.2049493", 332.917871: "332.91787", 19485.186971: "19485.18697",
		21234567890123.4: "21234567890123", 1.23456789e-9: "1.2345679e-09", 1e30: "1e+30", math.Inf(1): none,
	} {
		if got := formatValue(value); got != want {
			t.Errorf("%v shows as %s, want %s", value, got, want)
		}
	}
}

func TestPrintable(t *testing.T) {
	if got, want := printable("Zürich 東京\x1b[2J\r\n\u009b\u202e\xff"), `Zürich 東京\x1b[2J\r\n\u009b\u202e\xff`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
