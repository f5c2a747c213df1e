package driver

import (
	"os"
	"strings"
	"testing"
	"time"
)

func TestProgress(t *testing.T) {
	for inPlace, want := range map[bool]string{
		true:  "nplusonelint: reading\r\x1b[Knplusonelint: reading\r\x1b[K",
		false: "nplusonelint: reading\nnplusonelint: reading\n",
	} {
		var got strings.Builder
		p, ticks := &progress{done: make(chan struct{})}, make(chan time.Time)
		p.set("reading")
		p.shown.Go(func() { p.show(&got, ticks, inPlace) })
		ticks <- time.Time{}
		ticks <- time.Time{}
		if p.stop(); got.String() != want {
			t.Errorf("got %q, want %q", &got, want)
		}
	}
}

func TestTheNullDeviceIsNoTerminal(t *testing.T) {
	null, err := os.Open(os.DevNull)
	if err != nil {
		t.Fatal(err)
	}
	defer null.Close()
	if isTerminal(null) {
		t.Error("it was taken for one")
	}
}
