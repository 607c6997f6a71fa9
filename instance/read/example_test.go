package read_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/pdsp-go/pdsp/instance/read"
)

func ExampleFrom() {
	const sites = `name,lon,lat,region
Oslo,10.75,59.91,north
Rome,12.50,41.90,south
Porto,-8.61,41.15,south
`
	data, err := read.From(strings.NewReader(sites), "sites.csv", read.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Summary)
	if err := data.WriteCSV(os.Stdout, []int{0, 2}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// sites.csv: comma-separated, 3 rows, columns lat, lon; IDs from column name; metric haversine (km)
	// name,lon,lat,region
	// Oslo,10.75,59.91,north
	// Porto,-8.61,41.15,south
}
