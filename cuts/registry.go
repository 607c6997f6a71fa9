package cuts

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"sync"
)

var registry = struct {
	sync.RWMutex
	families map[string]Family
}{families: map[string]Family{}}

// Register makes f available under name, usually from an init function. It
// panics if f is nil, if the name is taken, or if the name holds anything but
// letters, digits, '.', '-' and '_', since it must fit in method@solver:cuts.
func Register(name string, f Family) {
	registry.Lock()
	defer registry.Unlock()
	if f == nil || registry.families[name] != nil || !validName.MatchString(name) {
		panic(fmt.Sprintf("cuts: cannot register %q: the family is nil, or the name is taken or malformed", name))
	}
	registry.families[name] = f
}

var validName = regexp.MustCompile(`^[\w.-]+$`)

// Lookup returns the family registered under name.
func Lookup(name string) (f Family, ok bool) {
	registry.RLock()
	defer registry.RUnlock()
	f, ok = registry.families[name]
	return f, ok
}

// Names returns the registered names in order.
func Names() []string {
	registry.RLock()
	defer registry.RUnlock()
	return slices.Sorted(maps.Keys(registry.families))
}
