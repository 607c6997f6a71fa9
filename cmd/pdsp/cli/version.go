package cli

import "runtime/debug"

// version is set by the Makefile, with -ldflags -X.
var version string

// buildVersion returns the version of pdsp: the Makefile's, else the one that
// the go command recorded, else "devel".
func buildVersion() string {
	if version != "" {
		return version
	}
	if info, ok := debug.ReadBuildInfo(); ok {
		for _, module := range append(info.Deps, &info.Main) {
			if module.Path == "github.com/pdsp-go/pdsp" && module.Replace == nil && module.Version != "" && module.Version != "(devel)" {
				return module.Version
			}
		}
	}
	return "devel"
}
