//go:build linux || darwin

package driver

import (
	"os"
	"syscall"
	"unsafe"
)

// windowColumns asks the terminal for its width, and returns 0 if it does not say.
func windowColumns(terminal *os.File) int {
	var size struct{ rows, columns, _, _ uint16 }
	if _, _, errno := syscall.Syscall(syscall.SYS_IOCTL, terminal.Fd(), syscall.TIOCGWINSZ, uintptr(unsafe.Pointer(&size))); errno != 0 {
		return 0
	}
	return int(size.columns)
}
