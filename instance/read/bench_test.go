package read_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"testing"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/instance/read"
)

func benchmarkFile(b *testing.B, content []byte) {
	path := filepath.Join(b.TempDir(), "in")
	must(0, os.WriteFile(path, content, 0o600))
	b.SetBytes(int64(len(content)))
	b.ReportAllocs()
	for b.Loop() {
		must(read.File(path, none))
	}
}

func BenchmarkCSV(b *testing.B) {
	for _, size := range []struct{ n, s int }{{1_000_000, 2}, {100_000, 10}} {
		b.Run(fmt.Sprintf("%dx%d", size.n, size.s), func(b *testing.B) {
			points := must(instance.Generate(instance.Cube, size.n, size.s, 1))
			content := []byte("id")
			for k := range size.s {
				content = fmt.Appendf(content, ",x%d", k+1)
			}
			for i := range size.n {
				content = fmt.Appendf(content, "\ni%d", i+1)
				for _, v := range points.Point(i) {
					content = strconv.AppendFloat(append(content, ','), v, 'g', -1, 64)
				}
			}
			benchmarkFile(b, content)
		})
	}
}

func BenchmarkMDPLIB(b *testing.B) {
	const n = 2000
	points := must(instance.Generate(instance.Cube, n, 10, 1))
	content := fmt.Appendf(nil, "%d %d\n", n, n/10)
	for i := range n {
		for j := i + 1; j < n; j++ {
			content = fmt.Appendf(content, "%d %d %.5f\n", i, j, points.At(i, j))
		}
	}
	benchmarkFile(b, content)
}
