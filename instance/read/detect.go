package read

import (
	"errors"
	"strings"

	"github.com/pdsp-go/pdsp/instance/read/internal/items"
	"github.com/pdsp-go/pdsp/instance/read/internal/mdplib"
	"github.com/pdsp-go/pdsp/instance/read/internal/table"
	"github.com/pdsp-go/pdsp/instance/read/internal/text"
	"github.com/pdsp-go/pdsp/instance/read/internal/tsplib"
)

// parse hands content to the parser of its format.
func parse(content []byte, name string, o Options) (*items.Set, error) {
	s, note, err := text.Decode(content, o.Encoding)
	if err != nil {
		return nil, err
	}
	if strings.TrimSpace(s) == "" {
		return nil, errors.New("the file is empty")
	}
	var set *items.Set
	switch textFormat(s, name, o) {
	case "mdplib":
		set, err = mdplib.Parse(s)
	case "tsplib":
		set, err = tsplib.Parse(s)
	default:
		set, err = table.ParseText(s, o.table())
	}
	if err == nil && note != "" {
		set.Notes = append(set.Notes, note)
	}
	return set, err
}

func textFormat(s, name string, o Options) string {
	switch {
	case o.Format != "":
		return o.Format
	case tsplib.Detect(s), strings.HasSuffix(strings.TrimSuffix(strings.ToLower(name), ".gz"), ".tsp") && strings.Contains(s, ":"):
		return "tsplib"
	case mdplib.Detect(s):
		return "mdplib"
	}
	return "csv"
}
