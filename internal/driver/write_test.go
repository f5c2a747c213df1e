//go:build unix

package driver

import (
	"os"
	"os/signal"
	"syscall"
	"testing"
)

func TestAnInterruptWaitsForTheWriting(t *testing.T) {
	if holdInterrupts(func() {}) {
		t.Error("interrupted without a signal")
	}
	interrupted := holdInterrupts(func() {
		delivered := make(chan os.Signal, 1)
		signal.Notify(delivered, os.Interrupt)
		defer signal.Stop(delivered)
		if err := syscall.Kill(os.Getpid(), syscall.SIGINT); err != nil {
			t.Fatal(err)
		}
		<-delivered
	})
	if !interrupted {
		t.Error("the interrupt was lost")
	}
}
