//go:build unix

package atomicfile

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"testing"
)

func TestAFileIsReplacedWholeOrNotAtAll(t *testing.T) {
	dir := t.TempDir()
	file, link := filepath.Join(dir, "file"), filepath.Join(dir, "link")
	if err := errors.Join(os.WriteFile(file, []byte("old"), 0o600), os.Symlink("file", link)); err != nil {
		t.Fatal(err)
	}
	for _, test := range []struct {
		failure error
		want    string
	}{{io.ErrUnexpectedEOF, "old"}, {nil, "new"}} {
		err := Write(link, func(w io.Writer) error {
			_, err := io.WriteString(w, "new")
			return errors.Join(err, test.failure)
		})
		if !errors.Is(err, test.failure) {
			t.Errorf("got %v, want %v", err, test.failure)
		}
		content, _ := os.ReadFile(file)
		entries, _ := os.ReadDir(dir)
		info, _ := os.Stat(file)
		if string(content) != test.want || len(entries) != 2 || info.Mode().Perm() != 0o600 {
			t.Errorf("the file holds %q with mode %v among %v, want %q", content, info.Mode(), entries, test.want)
		}
	}
}

func TestResolveFollowsLinksToAFileNotYetThere(t *testing.T) {
	t.Chdir(t.TempDir())
	if err := errors.Join(os.MkdirAll("a/b", 0o777), os.Symlink("a/b", "deep"), os.Symlink("../new", "a/b/link")); err != nil {
		t.Fatal(err)
	}
	for _, path := range []string{"deep/link", "deep/../new", "./a/new"} {
		if got, want := Resolve(path), Resolve("a/new"); got != want || !filepath.IsAbs(got) {
			t.Errorf("%s resolves to %s, want %s", path, got, want)
		}
	}
}
