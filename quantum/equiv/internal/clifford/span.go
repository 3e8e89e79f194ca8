package clifford

// Span is a group of Pauli operators, signs aside, in reduced echelon form.
type Span struct {
	frame      *Frame
	generators []Pauli
	// duals[i] is on one wire, and anticommutes with generators[i] alone.
	duals []Pauli
}

// NewSpan returns the trivial group. Its work is counted as the frame's.
func (f *Frame) NewSpan() *Span { return &Span{frame: f} }

// Generators returns independent operators that generate the group.
func (s *Span) Generators() []Pauli { return s.generators }

// Add includes an operator.
func (s *Span) Add(p []Chunk) {
	rest := Hermitian(p)
	for i := range s.generators {
		if !Commute(rest.Chunks, s.duals[i].Chunks) {
			s.frame.Multiply(&rest, &s.generators[i])
		}
	}
	if len(rest.Chunks) == 0 {
		return
	}
	dual := Probe(rest.Chunks)
	for i := range s.generators {
		if !Commute(s.generators[i].Chunks, dual) {
			s.frame.Multiply(&s.generators[i], &rest)
		}
	}
	s.generators, s.duals = append(s.generators, rest), append(s.duals, Pauli{Chunks: dual})
}

// AddFrame extends the group until the frame C is a sum of its members. It gives
// up, and reports false, if that takes more generators than a limit.
//
// The group must hold C†·P·C·P for every P. Then C maps each P that commutes with
// the group to ±P, and one more generator accounts for those signs.
func (s *Span) AddFrame(limit int) bool {
	f := s.frame
	var moved Pauli
	for p := range f.generators() {
		moved.Reset()
		f.pullBackProduct(&moved, &p)
		if f.Multiply(&moved, &p); len(moved.Chunks) > 0 {
			if s.Add(moved.Chunks); len(s.generators) > limit {
				return false
			}
		}
	}
	var signs Pauli
	for p := range f.generators() {
		commuting := Hermitian(p.Chunks)
		for i := range s.generators {
			if !Commute(p.Chunks, s.generators[i].Chunks) {
				f.Multiply(&commuting, &s.duals[i])
			}
		}
		commuting = Hermitian(commuting.Chunks)
		moved.Reset()
		if f.pullBackProduct(&moved, &commuting); moved.Negative() {
			f.Multiply(&signs, &Pauli{Chunks: Probe(p.Chunks)})
		}
	}
	s.Add(signs.Chunks)
	return len(s.generators) <= limit
}

// generators visits X and Z on each wire.
func (f *Frame) generators() func(yield func(Pauli) bool) {
	return func(yield func(Pauli) bool) {
		var one [1]Chunk
		for q := range int32(len(f.wires)) {
			for _, one[0] = range [2]Chunk{{X: 1 << (q & 63), Word: q >> 6}, {Z: 1 << (q & 63), Word: q >> 6}} {
				if !yield(Pauli{Chunks: one[:]}) {
					return
				}
			}
		}
	}
}

// pullBackProduct multiplies into by C†·p·C.
func (f *Frame) pullBackProduct(into, p *Pauli) {
	var room [4]Factor
	into.turns += p.turns
	for _, factor := range Factors(room[:0], p.Chunks) {
		if factor.X {
			f.Multiply(into, &f.wires[factor.Wire].x)
		}
		if factor.Z {
			f.TimesZ(into, factor.Wire)
		}
	}
}

// KeepsZ reports whether C commutes with the Z on wire q.
func (f *Frame) KeepsZ(q int32) bool {
	z := &f.wires[q].z
	return z.within(q) && z.Chunks[0].X == 0 && !z.Negative()
}

// IsPhase reports whether C is a multiple of the identity.
func (f *Frame) IsPhase() bool {
	for q := range int32(len(f.wires)) {
		if x := &f.wires[q].x; !f.KeepsZ(q) || !x.within(q) || x.Chunks[0].Z != 0 || x.Negative() {
			return false
		}
	}
	return true
}
