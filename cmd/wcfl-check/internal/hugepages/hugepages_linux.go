package hugepages

import (
	"runtime"
	"syscall"
	"unsafe"
)

const (
	pageSize = 2 << 20
	// chunkSize is the unit in which Go maps its heap.
	chunkSize = 4 << 20
	// madviseCollapse makes a huge page of a range that is partly in use. Package syscall lacks it.
	madviseCollapse = 25
)

// The other packages' initialisers fill most of the first page, so this cannot wait for main.
func init() { //nolint:gochecknoinits // see above
	block := make([]byte, 128<<10) // too large for the stack, and never touched
	at := address(block)
	advise(at&^(chunkSize-1), chunkSize, syscall.MADV_HUGEPAGE)
	advise(at&^(pageSize-1), pageSize, madviseCollapse)
}

// Reserve extends the heap by that many bytes of advised address space, which
// the next collection hands to the allocator. It touches none of it.
func Reserve(bytes int) {
	block := make([]byte, bytes)
	advise(address(block), uintptr(bytes), syscall.MADV_HUGEPAGE)
	runtime.KeepAlive(block)
}

func address(block []byte) uintptr { return uintptr(unsafe.Pointer(unsafe.SliceData(block))) }

func advise(start, length, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, length, advice) // a refusal costs only speed
}
