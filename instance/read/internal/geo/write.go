package geo

import (
	"encoding/json"
	"io"
	"maps"

	"github.com/paulmach/orb"
	"github.com/paulmach/orb/geojson"

	"github.com/pdsp-go/pdsp/instance/read/internal/items"
)

// WriteFeatures writes the selected features of a GeoJSON file as they came.
// If the file has no IDs, each gets its number as one.
func WriteFeatures(w io.Writer, set *items.Set, selected []int) error {
	features := make([]object, len(selected))
	for k, i := range selected {
		if features[k] = maps.Clone(set.Features[i]); set.IDSource == "" && features[k]["id"] == nil {
			features[k]["id"], _ = json.Marshal(i + set.FirstID)
		}
	}
	return json.NewEncoder(w).Encode(struct {
		Type     string          `json:"type"`
		CRS      json.RawMessage `json:"crs,omitempty"`
		Features []object        `json:"features"`
	}{"FeatureCollection", set.CRS, features})
}

// WriteRows writes a feature for each row, at the latitude and longitude that
// position gives, with the row's cells as properties.
func WriteRows(w io.Writer, header []string, rows [][]any, position func(row int) []float64) error {
	collection := geojson.NewFeatureCollection()
	for i, row := range rows {
		at := position(i)
		f := geojson.NewFeature(orb.Point{at[1], at[0]})
		for k, name := range header {
			if name == "" {
				name = "id"
			}
			for f.Properties[name] != nil {
				name += "_"
			}
			f.Properties[name] = row[k]
		}
		collection.Append(f)
	}
	return json.NewEncoder(w).Encode(collection)
}
