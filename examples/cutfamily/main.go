// Command cutfamily is pdsp with one more cut family, "itemwise".
package main

import (
	"os"

	"github.com/pdsp-go/pdsp/cmd/pdsp/cli"
)

func main() { os.Exit(cli.Main()) }
