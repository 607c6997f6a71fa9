package cli

import "strings"

// didYouMean returns a clause that offers the name closest to a mistyped one,
// or "" if none is close.
func didYouMean(typed string, names []string) string {
	const longest = 64
	typed = strings.ToLower(typed)
	letters := len(strings.TrimLeft(typed, "-"))
	if letters == 0 || letters > longest {
		return ""
	}
	best, limit := "", min(1+letters/3, 3)
	for _, name := range names {
		lower := strings.ToLower(name)
		edits := editDistance(typed, lower)
		if letters >= 3 && strings.HasPrefix(lower, typed) {
			edits = min(edits, 1)
		}
		if edits < limit {
			best, limit = name, edits
		}
	}
	if best == "" {
		return ""
	}
	return "; did you mean " + best + "?"
}

// editDistance counts the insertions, deletions, changes and swaps of
// neighbours that turn a into b.
func editDistance(a, b string) int {
	d := make([][]int, len(a)+1)
	for i := range d {
		d[i] = make([]int, len(b)+1)
		for j := range d[i] {
			switch {
			case i == 0 || j == 0:
				d[i][j] = i + j
			case a[i-1] == b[j-1]:
				d[i][j] = d[i-1][j-1]
			case i > 1 && j > 1 && a[i-1] == b[j-2] && a[i-2] == b[j-1]:
				d[i][j] = 1 + min(d[i-2][j-2], d[i-1][j], d[i][j-1])
			default:
				d[i][j] = 1 + min(d[i-1][j-1], d[i-1][j], d[i][j-1])
			}
		}
	}
	return d[len(a)][len(b)]
}
