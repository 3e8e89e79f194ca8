package props

import (
	"bytes"
	"slices"

	"github.com/wcflobdd/wcfl/canon"
	"github.com/wcflobdd/wcfl/core"
	"github.com/wcflobdd/wcfl/semifield"
)

func (x *machine[W]) checkSave() {
	a := x.anyOperand()
	x.note("Save(%v)", a)
	x.checkFile(x.c, a.diagram)
}

func (x *largeHarness[W]) checkSave(f, _ dense[W]) { x.checkFile(x.c, x.embed(x.layout, f)) }

// checkFile requires the very diagram back, even in a system that rounds, and an error from a damaged file.
func (h *harness[W]) checkFile(c *choices, d core.Diagram[W]) {
	save := func() ([]byte, error) {
		var file bytes.Buffer
		err := h.m.Save(h.ctx, &file, d)
		return file.Bytes(), err
	}
	if _, ok := h.field.(semifield.Codec[W]); !ok {
		_, err := tryCall(h, save)
		h.refuse(core.ErrUnsupported, err)
		return
	}
	file := call(h, save)
	loaded := call(h, func() (core.Diagram[W], error) { return h.m.Load(h.ctx, bytes.NewReader(file)) })
	defer loaded.Release()
	h.require(h.equal(d, loaded), "the file gives another diagram")

	fresh := core.New(h.field, h.managerOptions()...)
	s, err := fresh.Structure(h.ctx, h.must(fresh.Load(h.ctx, bytes.NewReader(file))))
	h.succeed(err)
	h.require(canon.Isomorphic(h.field, s, h.structure(d)), "the file gives a new manager another diagram")

	at, damaged := c.below(len(file)), slices.Clone(file)
	damaged[at] ^= byte(1 + c.below(255))
	h.note("with byte %d changed, and cut there", at)
	for _, bad := range [][]byte{damaged, file[:at]} {
		_, err := h.m.Load(h.ctx, bytes.NewReader(bad))
		h.refuse(core.ErrFormat, err)
	}
}
