package cases

import (
	"fmt"
	"strings"

	"github.com/roscope/roscope/app/internal/catalog"
	"github.com/roscope/roscope/app/internal/method"
)

// Offer is something that can be put in a pane.
type Offer struct {
	ID, Title string
	// HasSTFT is false for what is no waveform.
	HasSTFT bool
}

// Offers returns the panes of the method, if it is shown and can run, and then the channels.
// The method's include the further panes of a result, which may be nil.
func (c *Case) Offers(result *method.Result) []Offer {
	var offers []Offer
	if !c.ShowRecording {
		canRun := c.CanRun(c.Method)
		for _, spec := range c.Method.Panes {
			if canRun && spec.ID != method.MorePanesID {
				offers = append(offers, offerOf(spec.ID, spec))
			} else if canRun && result != nil {
				for _, more := range result.MorePanes {
					offers = append(offers, offerOf(more.ID, more))
				}
			}
			if spec.ID == IndicatorID {
				offers = append(offers, Offer{ID: RatersID, Title: "Raters who see ROSC (two or more)"})
			}
		}
	}
	for i, ch := range c.Channels {
		offers = append(offers, Offer{ID: ch.ChannelID(), Title: fmt.Sprintf("Channel %d: %s", i+1, ch.Name), HasSTFT: true})
	}
	return offers
}

// GuestOffers returns the panes that a method can add to the layout of another, or
// to that of the recording. It leaves out those that only show a channel.
func GuestOffers(m *method.Method) []Offer {
	var offers []Offer
	for _, spec := range m.Panes {
		if spec.Role == "" {
			offers = append(offers, offerOf(m.Name+guestSeparator+spec.ID, spec))
		}
	}
	return offers
}

func offerOf(id string, spec method.PaneSpec) Offer {
	isWaveform := spec.ID != IndicatorID && !strings.Contains(spec.ID, "spectrogram")
	return Offer{ID: id, Title: spec.Title, HasSTFT: isWaveform}
}

// guestSeparator stands between the method and its pane in the ID of a guest pane, as in "depth/bars".
const guestSeparator = "/"

// Guest returns the method and the pane that the ID of a guest pane names, and reports whether it is one.
func Guest(id string) (*method.Method, method.PaneSpec, bool) {
	name, paneID, found := strings.Cut(id, guestSeparator)
	if !found {
		return nil, method.PaneSpec{}, false
	}
	m, err := catalog.Find(name)
	if err != nil {
		return nil, method.PaneSpec{}, false
	}
	spec, declared := paneSpecOf(m, paneID)
	return m, spec, declared
}

// CanRun reports whether the case has all that a method needs.
func (c *Case) CanRun(m *method.Method) bool { return len(m.Lacks(c.Input())) == 0 }
