// Command pdsp picks the p most diverse of n items and proves the choice
// optimal. Run "pdsp help" for its subcommands.
package main

import (
	"os"

	"github.com/pdsp-go/pdsp/cmd/pdsp/cli"
)

func main() { os.Exit(cli.Main()) }
