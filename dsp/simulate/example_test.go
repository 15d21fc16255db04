package simulate_test

import (
	"context"
	"fmt"
	"log"

	"github.com/roscope/roscope/dsp/simulate"
)

func ExampleRun() {
	p := simulate.DefaultParams()
	p.AnimalSpread = 0
	c, err := simulate.Run(context.Background(), p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(c.Recording.Origin)
	for _, channel := range c.Recording.Channels {
		fmt.Println(channel.Name, channel.Unit, channel.RateHz, channel.EndSec())
	}
	for _, event := range c.Recording.Events {
		fmt.Println(event.TimeSec, event.Label)
	}
	// Output:
	// simulated
	// PPG V 250 2615
	// TTI Ohm 250 2615
	// ABP mmHg 250 2615
	// ECG mV 250 2615
	// Acceleration m/s^2 250 2615
	// 600 arrest
	// 690 cpr-start
	// 1895 shock
	// 1927 rosc
	// 2015 cpr-stop
}
