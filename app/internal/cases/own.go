package cases

import (
	"maps"
	"slices"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// OwnMethod is a user's file, a script or finished results, that is a method in a case.
type OwnMethod struct {
	// Method is the file as it was last loaded, or a method.StandIn.
	Method *method.Method
	// Unread is as in a Setting.
	Unread map[string]string
	// refusals tell of the values that the case had, and this version of the file does not take.
	refusals []string
}

// Methods returns the built-in methods, and then the case's own.
func (c *Case) Methods() []*method.Method {
	all := catalog.All()
	for _, own := range c.Own {
		all = append(all, own.Method)
	}
	return all
}

// OwnFiles returns the user's files that the case names: those in Own, and that of the pin.
func (c *Case) OwnFiles() []*method.Method {
	all := c.Methods()
	if c.Pin != nil {
		all = append(all, c.Pin.Method)
	}
	return slices.DeleteFunc(all, func(m *method.Method) bool { return m.Path == "" })
}

// RemoveOwn takes the case's method, a user's file, out of the case with its parameters and
// panes, and shows the default method.
func (c *Case) RemoveOwn() {
	removed := c.Method
	c.ChooseMethod(catalog.Default())
	c.Own = slices.DeleteFunc(slices.Clone(c.Own), func(own OwnMethod) bool { return own.Method.Is(removed) })
	delete(c.Params, removed.Name)
	delete(c.Layouts, removed.Name)
	if c.Pin != nil && c.Pin.Method.Is(removed) {
		c.Pin = nil
	}
}

// SettingOf returns what the case has set for one of its Methods.
func (c *Case) SettingOf(m *method.Method) Setting {
	s := Setting{Method: m, Values: c.Params[m.Name]}
	if i := c.ownIndex(m); i >= 0 {
		s.Unread = c.Own[i].Unread
	}
	return s
}

// ownIndex returns the place in Own of the file with m's name, or −1. Parameters and panes are
// kept by name, so a case holds one file of each.
func (c *Case) ownIndex(m *method.Method) int {
	return slices.IndexFunc(c.Own, func(own OwnMethod) bool { return own.Method.Name == m.Name })
}

// UseMethod makes m the case's method. A user's file is added to Own. If one of that name is
// there, m takes its place and those of its values that were not at their defaults.
func (c *Case) UseMethod(m *method.Method) {
	if m.Path != "" {
		c.putOwn(m)
	}
	c.Method = m
}

func (c *Case) putOwn(m *method.Method) {
	i := c.ownIndex(m)
	switch {
	case i < 0:
		c.Own = append(slices.Clip(c.Own), OwnMethod{Method: m})
	case c.Own[i].Method != m:
		s, refusals := c.SettingOf(c.Own[i].Method).For(m)
		c.Own = slices.Clone(c.Own)
		c.Own[i] = OwnMethod{Method: m, Unread: s.Unread, refusals: refusals}
		c.Params[m.Name] = s.Values
	}
}

// Choose shows a setting's method, as ChooseMethod does, with the setting's values.
func (c *Case) Choose(s Setting) {
	c.ChooseMethod(s.Method)
	c.SetValues(s.Values)
	c.SetUnread(s.Unread)
}

// SetUnread is SetValues for a stand-in, whose values are texts. It does nothing for a built-in method.
func (c *Case) SetUnread(texts map[string]string) {
	if i := c.ownIndex(c.Method); i >= 0 {
		c.Own = slices.Clone(c.Own)
		c.Own[i] = OwnMethod{Method: c.Method, Unread: texts}
	}
}

// Revised returns the case with m in place of an earlier version of the same file, or c itself if it
// has none. A pin keeps the version that it was made with, unless that is only a stand-in.
func (c *Case) Revised(m *method.Method) *Case {
	i := c.ownIndex(m)
	inOwn := i >= 0 && c.Own[i].Method != m && c.Own[i].Method.Is(m)
	inPin := c.Pin != nil && c.Pin.Method != m && c.Pin.Method.Is(m) && c.Pin.Method.Unready != nil
	if !inOwn && !inPin {
		return c
	}
	revised := c.Clone()
	if inOwn {
		revised.putOwn(m)
		if c.Method.Is(m) {
			revised.Method = m
		}
	}
	if inPin {
		pin, _ := c.Pin.For(m) // the pin is described with the values that it has
		revised.Pin = &pin
	}
	return revised
}

// refusals tells of the values that the case's method no longer takes.
func (c *Case) refusals() []string {
	if i := c.ownIndex(c.Method); i >= 0 {
		return c.Own[i].refusals
	}
	return nil
}

// sameOwn reports whether two cases have the same files, in any order: a case file does not keep that.
func (c *Case) sameOwn(other *Case) bool {
	differs := func(own OwnMethod) bool {
		i := other.ownIndex(own.Method)
		return i < 0 || !own.Method.Is(other.Own[i].Method) || !maps.Equal(own.Unread, other.Own[i].Unread)
	}
	return len(c.Own) == len(other.Own) && !slices.ContainsFunc(c.Own, differs)
}
