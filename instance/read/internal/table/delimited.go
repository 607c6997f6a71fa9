package table

import (
	"fmt"
	"strings"

	"github.com/pdsp-go/pdsp/instance"
	"github.com/pdsp-go/pdsp/instance/read/internal/items"
	"github.com/pdsp-go/pdsp/instance/read/internal/text"
)

// delimited is a Grid over text. It holds only where each row starts.
type delimited struct {
	text      string
	delimiter byte // ' ' stands for any run of spaces and tabs
	starts    []int
}

func (d *delimited) Len() int       { return len(d.starts) }
func (d *delimited) Line(i int) int { return d.lineAt(d.starts[i]) }

func (d *delimited) lineAt(offset int) int { return 1 + strings.Count(d.text[:offset], "\n") }

func (d *delimited) Row(i int, buf []string) []string {
	cells, _, _ := split(d.text[d.starts[i]:], d.delimiter, buf)
	return cells
}

// split returns the cells of the row at the start of s, and what follows the
// row. It is not ok if a quote is never closed. Unlike encoding/csv it
// allocates nothing, and splits at runs of spaces too.
func split(s string, delimiter byte, buf []string) (cells []string, rest string, ok bool) {
	cells = buf[:0]
	line, rest, _ := strings.Cut(s, "\n")
	for more := true; more && len(cells) <= MaxColumns; {
		k := 0
		for k < len(line) && (line[k] == ' ' || line[k] == '\r' || line[k] == '\t' && delimiter != '\t') {
			k++
		}
		if k == len(line) && delimiter == ' ' {
			break
		}
		var quoted, plain string
		if k < len(line) && line[k] == '"' {
			before := len(s)
			if quoted, s, ok = unquote(s[k+1:]); !ok {
				return cells, "", false
			}
			if used := before - len(s); used <= len(line) {
				line = line[used:]
			} else if line, rest, _ = strings.Cut(s, "\n"); line != "" && line[0] != delimiter && line[0] > ' ' {
				return cells, "", false // that quote opens a cell of a later row
			}
			k = 0
		}
		end := strings.IndexByte(line, delimiter)
		if delimiter == ' ' {
			for end = k; end < len(line) && line[end] > ' '; {
				end++
			}
		} else {
			k = 0
		}
		if more = end >= 0 && end < len(line); more {
			plain, line, s = line[k:end], line[end+1:], s[end+1:]
		} else {
			plain = strings.TrimSuffix(line[k:], "\r")
		}
		if quoted != "" {
			plain = quoted + strings.TrimRight(plain, " ")
		}
		cells = append(cells, plain)
	}
	return cells, rest, true
}

// unquote returns the text up to the closing quote, and what follows that.
func unquote(s string) (content, rest string, ok bool) {
	for end := 0; ; end += 2 {
		k := strings.IndexByte(s[end:], '"')
		if k < 0 {
			return "", "", false
		}
		if end += k; !strings.HasPrefix(s[end+1:], `"`) {
			return strings.ReplaceAll(s[:end], `""`, `"`), s[end+1:], true
		}
	}
}

// commentMark returns the mark with which line starts a comment, if it does.
func commentMark(line string) string {
	if line == "" || line[0] > '/' && line[0] != '`' {
		return ""
	}
	for _, mark := range []string{"#", "%", "//", "```"} {
		if strings.HasPrefix(line, mark) {
			return mark
		}
	}
	return ""
}

// ParseText reads delimited text.
func ParseText(s string, o Options) (*items.Set, error) {
	d := &delimited{text: s, delimiter: o.Delimiter}
	body := s
	if first, rest, _ := strings.Cut(s, "\n"); strings.HasPrefix(first, "sep=") && len(strings.TrimSuffix(first, "\r")) == len("sep=,") {
		d.delimiter, body = first[len("sep=")], rest // Excel's way to name it
	}
	if d.delimiter == 0 {
		d.delimiter = detectDelimiter(body)
	}
	comment, err := d.index(body)
	if err != nil {
		return nil, err
	}
	return Parse(Source{Grid: d, Kind: describe(d.delimiter), Format: "csv", Unit: "line", delimiter: d.delimiter, comment: comment}, o)
}

// index finds the rows in body, which ends d.text. It returns the cells of
// the last comment above them.
func (d *delimited) index(body string) (comment []string, err error) {
	d.starts = make([]int, 0, min(strings.Count(body, "\n")+1, len(body)/4, instance.MaxPoints))
	blank := " \t\r" + string(d.delimiter)
	var cells []string
	marked, firstMarked := 0, 0
	for body != "" {
		start := len(d.text) - len(body)
		line, rest, _ := strings.Cut(body, "\n")
		content := strings.TrimLeft(line, " \t")
		mark := commentMark(content)
		if mark != "" && !d.looksLikeRow(content, mark) {
			if len(d.starts) == 0 {
				comment, _, _ = split(content[len(mark):], d.delimiter, nil)
			}
			body = rest
			continue
		}
		empty := content == "" || (content[0] == d.delimiter || content[0] == '\r') && strings.Trim(content, blank) == ""
		if len(line) > MaxColumns || strings.IndexByte(line, '"') >= 0 {
			var ok bool
			if cells, rest, ok = split(body, d.delimiter, cells); !ok {
				return nil, fmt.Errorf("line %d: a quote is never closed", d.lineAt(start))
			}
			if len(cells) > MaxColumns {
				return nil, fmt.Errorf("line %d: there are more columns than the limit of %d", d.lineAt(start), MaxColumns)
			}
			empty = filled(cells) == 0
		}
		if body = rest; empty {
			continue
		}
		if mark != "" {
			if marked++; marked == 1 {
				firstMarked = start
			}
		}
		if d.starts = append(d.starts, start); len(d.starts) > instance.MaxPoints+maxPreamble {
			return nil, fmt.Errorf("there are more rows than the limit of %d", instance.MaxPoints)
		}
	}
	if marked > 0 && marked < len(d.starts)-1 {
		return nil, fmt.Errorf("line %d could be a row or a comment: quote its first cell if it is a row, or put a space after the %c if it is a comment",
			d.lineAt(firstMarked), strings.TrimSpace(d.text[firstMarked:])[0])
	}
	return comment, nil
}

// looksLikeRow reports whether a line that starts with a comment mark could
// be data, such as "#12,0.5,3" or "#ff0000,255,0,0".
func (d *delimited) looksLikeRow(line, mark string) bool {
	line = strings.TrimLeft(line, mark)
	cells, _, _ := split(line, d.delimiter, nil)
	if len(cells) < 2 || line[0] == ' ' || line[0] == '\t' {
		return false
	}
	numbers := 0
	for k := 1; k < len(cells); k++ {
		if Numeric(cell(cells, k)) {
			numbers++
		}
	}
	return numbers > 0 && (d.delimiter != ' ' || numbers == len(cells)-1)
}

// Delimiters maps the names that --delimiter takes to the delimiters.
var Delimiters = map[string]byte{"comma": ',', "semicolon": ';', "tab": '\t', "space": ' ', "pipe": '|'}

func describe(delimiter byte) string {
	for name, d := range Delimiters {
		if d == delimiter {
			return name + "-separated"
		}
	}
	return "delimited"
}

// detectDelimiter returns the delimiter that leaves the most digits inside
// numbers in the first lines.
func detectDelimiter(s string) byte {
	const maxLines, maxBytes = 200, 1 << 20
	var sample []string
	for lines, size := (text.Scanner{Rest: s}), 0; len(sample) < maxLines && size < maxBytes && lines.Next(); {
		if mark := commentMark(lines.Text); mark == "" || !strings.HasPrefix(lines.Text, mark+" ") {
			sample, size = append(sample, lines.Text), size+len(lines.Text)
		}
	}
	best, bestScore, bestEven, bestWidth := byte(','), -1, false, 0
	var cells []string
	for _, delimiter := range []byte("\t;|, ") {
		score, splits, width, even := 0, 0, 0, true
		for i, line := range sample {
			cells, _, _ = split(line, delimiter, cells)
			even, width = even && (i == 0 || len(cells) == width), len(cells)
			if len(cells) > 1 {
				splits++
			}
			for k := range cells {
				if c := cell(cells, k); Numeric(c) {
					score += len(c) - strings.Count(c, ",")
				}
			}
		}
		// Spaces are common inside cells: they must not spoil even rows, nor
		// find a decimal comma in "Site 1,10".
		if delimiter == ' ' && bestEven && (!even || bestWidth == 2) {
			continue
		}
		if 2*splits >= len(sample) && score > bestScore {
			best, bestScore, bestEven, bestWidth = delimiter, score, even, width
		}
	}
	return best
}
