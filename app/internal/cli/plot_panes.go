package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/roscope/roscope/app/internal/cases"
	"github.com/roscope/roscope/app/internal/method"
	"github.com/roscope/roscope/app/internal/scene"
)

// choosePanes returns the layout that the values of --pane ask for. Shown are the case's panes as they are.
func choosePanes(c *cases.Case, result *method.Result, shown []scene.Shown, names []string) ([]cases.Pane, error) {
	var layout []cases.Pane
	for _, name := range names {
		pane, err := findPane(c, result, shown, name)
		if parts := strings.Split(name, "+"); err != nil && len(parts) > 1 {
			pane, err = findOverlay(c, result, shown, parts[0], parts[1:])
		}
		if err != nil {
			return nil, fmt.Errorf("--pane: %w", err)
		}
		layout = append(layout, pane)
	}
	return layout, nil
}

// findPane looks for a name among the panes on show, then the channels, and then the IDs of all
// panes of the method and of other methods. A pane on show keeps its settings.
func findPane(c *cases.Case, result *method.Result, shown []scene.Shown, name string) (cases.Pane, error) {
	name = strings.TrimSpace(name)
	var titles []string
	for _, pane := range shown {
		if strings.EqualFold(pane.Name(), name) || pane.Setting.ID == name {
			return pane.Setting, nil
		}
		titles = append(titles, fmt.Sprintf("%q", pane.Name()))
	}
	if len(c.MatchChannels(name)) > 0 || len(holdersOf(c, name)) > 0 {
		i, err := findChannel(c, name)
		return cases.Pane{ID: c.Channels[i].ChannelID(), Weight: 1}, err
	}
	_, _, isGuest := cases.Guest(name)
	if isGuest || slices.ContainsFunc(c.Offers(result), func(o cases.Offer) bool { return o.ID == name }) {
		return cases.Pane{ID: name, Weight: 1}, nil
	}
	return cases.Pane{}, fmt.Errorf("there is no pane or channel %q; the panes are %s, and the channels %s",
		name, strings.Join(titles, ", "), c.ChannelList())
}

func findOverlay(
	c *cases.Case, result *method.Result, shown []scene.Shown, paneName string, channelNames []string,
) (cases.Pane, error) {
	pane, err := findPane(c, result, shown, paneName)
	if err != nil {
		return pane, err
	}
	pane.Overlay = nil
	for _, name := range channelNames {
		i, err := findChannel(c, name)
		if err != nil {
			return pane, err
		}
		pane.Overlay = append(pane.Overlay, c.Channels[i].ChannelID())
	}
	return pane, nil
}

// findChannel returns the channel of that name or number or, failing that, the first with that role.
func findChannel(c *cases.Case, name string) (int, error) {
	if holders := holdersOf(c, name); len(holders) > 0 && len(c.MatchChannels(name)) == 0 {
		return holders[0], nil
	}
	return c.FindChannel(name)
}

func holdersOf(c *cases.Case, roleName string) []int {
	return c.Holders(method.Role(strings.ToLower(strings.TrimSpace(roleName))))
}
