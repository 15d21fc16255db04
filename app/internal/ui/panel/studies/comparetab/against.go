package comparetab

import (
	"errors"
	"slices"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/preset"
	"github.com/roscope/roscope/app/internal/ui/panel/studies/basis"
)

// An opponent is something that the settings in force can be held against.
type opponent struct {
	label string
	// setting returns it as it is now, or why there is none.
	setting func(basis.Basis) (cases.Setting, error)
}

// usualOpponent returns the pin if there is one, and else the default method.
func usualOpponent(in basis.Basis) opponent {
	if in.Pin() != nil {
		return pinned()
	}
	return atDefaults(catalog.Default())
}

// opponents returns the pin, and the defaults and presets of the built-in pulse detectors and of the main
// window's method. A user's file is among them only as that method, so that no preset runs one by itself.
func opponents(library preset.Library, present cases.Setting) []opponent {
	methods := catalog.Detectors()
	if present.Method.Path != "" {
		methods = append(methods, present.Method)
	}
	all := []opponent{pinned()}
	for _, m := range methods {
		all = append(all, atDefaults(m))
	}
	saved, _ := library.List(present.Method) // the Tune panel tells of files that cannot be read
	for _, p := range saved {
		if i := slices.IndexFunc(methods, func(m *method.Method) bool { return m.Name == p.Method.Name }); i >= 0 {
			all = append(all, atPreset(library, methods[i], p.Name))
		}
	}
	return all
}

func pinned() opponent {
	return opponent{label: "the pinned setting (A)", setting: func(in basis.Basis) (cases.Setting, error) {
		if in.Pin() == nil {
			return cases.Setting{}, errors.New("no setting is pinned: pin one in the main window, and then change it")
		}
		return *in.Pin(), nil
	}}
}

func atDefaults(m *method.Method) opponent {
	return opponent{label: m.Name + " at its defaults", setting: func(in basis.Basis) (cases.Setting, error) {
		return cases.Setting{Method: newest(m, in)}, nil
	}}
}

func atPreset(library preset.Library, m *method.Method, name string) opponent {
	return opponent{label: m.Name + " with the preset " + name, setting: func(in basis.Basis) (cases.Setting, error) {
		saved, found := library.Find(newest(m, in), name)
		if !found {
			return cases.Setting{}, errors.New("the preset " + name + " is gone")
		}
		return cases.Setting{Method: newest(m, in), Values: saved.Values}, nil
	}}
}

// newest returns the main window's version of a method, as a user's file may have been saved since it was chosen.
func newest(m *method.Method, in basis.Basis) *method.Method {
	if present := in.Setting().Method; present.Is(m) {
		return present
	}
	return m
}
