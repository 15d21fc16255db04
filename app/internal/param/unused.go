package param

// Unused names the parameters that have no bearing on a result, each with the reason in a few words.
type Unused map[string]string

// Add gives some parameters a reason, unless they have one.
func (u Unused) Add(reason string, names ...string) {
	for _, name := range names {
		if u[name] == "" {
			u[name] = reason
		}
	}
}

// InGroup returns the names of the parameters under a heading.
func (all Specs) InGroup(group string) []string {
	var names []string
	for _, s := range all {
		if s.Group == group {
			names = append(names, s.Name)
		}
	}
	return names
}
