package equiv

// Verdict is the answer of a check.
type Verdict string

// The verdicts.
const (
	Equivalent          Verdict = "equivalent"
	EquivalentUpToPhase Verdict = "equivalent_up_to_phase"
	NotEquivalent       Verdict = "not_equivalent"
	Undecided           Verdict = "undecided"
)

// Guarantee says what a verdict rests on.
type Guarantee string

// The guarantees, strongest first.
const (
	// Proof is exact arithmetic.
	Proof Guarantee = "proof"
	// Probabilistic is exact arithmetic modulo a random prime, wrong with a chance of at most ErrorBound.
	Probabilistic Guarantee = "probabilistic"
	// Numerical is floating point, compared with a tolerance.
	Numerical Guarantee = "numerical"
)

// Result is the outcome of a check. As JSON it is the report of wcfl-check equiv.
type Result struct {
	Verdict   Verdict   `json:"verdict"`
	Guarantee Guarantee `json:"guarantee,omitempty"`
	// Field is the number system that decided.
	Field string `json:"field,omitempty"`
	// Method is what decided: rewriting, diagram or simulation.
	Method string `json:"method,omitempty"`
	// Phase is the factor that turns the first circuit into the second, where it is known.
	Phase        string   `json:"phase,omitempty"`
	PhaseRadians *float64 `json:"phase_radians,omitempty"`
	ErrorBound   float64  `json:"error_bound,omitempty"`
	Tolerance    float64  `json:"tolerance,omitempty"`
	// Deviation bounds the distance: from above if the circuits are equivalent, and from below if not.
	Deviation *float64 `json:"deviation,omitempty"`
	// Estimate says that the bounds are not rigorous, as in a field that rounds.
	Estimate       bool            `json:"estimate,omitempty"`
	Counterexample *Counterexample `json:"counterexample,omitempty"`
	// Distance is for a pair that differs or is undecided, as far as it is known.
	Distance *Distance `json:"distance,omitempty"`
	// Location is nil if nothing narrows a difference down.
	Location *Location `json:"location,omitempty"`
	// LayoutIn and LayoutOut are the layout that the verdict is for, as [Options] takes it. The identity is nil.
	LayoutIn  []int `json:"layout_in,omitempty"`
	LayoutOut []int `json:"layout_out,omitempty"`
	// RetryWith holds further arguments of wcfl-check equiv with which the circuits were shown equivalent.
	RetryWith []string `json:"retry_with,omitempty"`
	// Probability is the chance that the second circuit passes [Options.Postselect], where that is the same for all inputs.
	Probability *float64 `json:"probability,omitempty"`
	// Compared and Discarded divide the final state of dynamic circuits, or under Outputs or Postselect.
	Compared  *Scope `json:"compared,omitempty"`
	Discarded *Scope `json:"discarded,omitempty"`
	// Warnings are readings of the input that a person may not have meant.
	Warnings []string `json:"warnings,omitempty"`
	// Hint is a likely cause of a difference, or a way to a stronger guarantee.
	Hint string `json:"hint,omitempty"`
	// Reason says why a check is undecided.
	Reason string `json:"reason,omitempty"`
	// Assumptions are the layouts, ancillas and readings of angles that the verdict is about.
	Assumptions    []string `json:"assumptions,omitempty"`
	AnglesReadAsPi int      `json:"angles_read_as_pi,omitempty"`
	Seed           uint64   `json:"seed"`
}

// Equivalent reports whether the circuits were shown equivalent, at least up to a global phase.
func (r Result) Equivalent() bool { return r.Verdict == Equivalent || r.Verdict == EquivalentUpToPhase }

// Distance encloses the operator norm of V − e^(iφ)·U at the best φ, on the
// inputs whose ancillas are 0. In a partial check, and where [Result.Compared] is set, it encloses
// the greatest change in the probability of an event. A bound that says nothing is nil.
type Distance struct {
	AtLeast *float64 `json:"at_least,omitempty"`
	AtMost  *float64 `json:"at_most,omitempty"`
}

// Scope is a part of the final state.
type Scope struct {
	// Qubits are logical qubits.
	Qubits []int `json:"qubits"`
	// First and Second are classical bits of each file, such as c[0]. Compared ones correspond in order.
	First  []string `json:"first"`
	Second []string `json:"second"`
}

// Location is where two circuits differ.
type Location struct {
	// Qubits are logical qubits.
	Qubits []int `json:"qubits"`
	// First and Second are the lines of each file whose gates found no partner. For
	// a circuit without [circuit.Circuit.Lines] they are indices into its gates.
	First  []int `json:"first"`
	Second []int `json:"second"`
	// Omitted counts the lines left out of the middle of long lists.
	Omitted int `json:"omitted,omitempty"`
}

// Counterexample is an input that the circuits treat differently. Bit strings
// are over the first circuit's qubits, with qubit 0 rightmost.
type Counterexample struct {
	// Inputs is one basis state, or two to be taken in equal superposition.
	Inputs []string `json:"inputs"`
	// RelativePhase is "i" where the superposition must be |x⟩ + i|y⟩, which only outcomes and channels need.
	RelativePhase string `json:"relative_phase,omitempty"`
	// Prepare, where no plain input was found, is an OpenQASM circuit that turns Inputs into the counterexample.
	Prepare string `json:"prepare,omitempty"`
	// Values are those of the symbolic parameters, in radians.
	Values map[string]float64 `json:"values,omitempty"`
	// Amplitudes show the difference, with the common phase taken out. They are left out where the states are too large to simulate.
	Amplitudes []Amplitude `json:"amplitudes,omitempty"`
	// Outcome takes their place in a partial check.
	Outcome *Outcome `json:"outcome,omitempty"`
}

// Outcome is a result of measuring, with its probability in each circuit.
type Outcome struct {
	// Bits has a dash for each qubit that the outcome is not about.
	Bits   string  `json:"bits"`
	First  float64 `json:"first"`
	Second float64 `json:"second"`
	// Classical gives the values of the compared bits where [Result.Compared] is set, as in "c[0]=1 c[1]=0".
	Classical string `json:"classical,omitempty"`
}

// Amplitude is what each circuit makes of one input at one output. Where the
// second circuit is wider, its extra qubits lead the output.
type Amplitude struct {
	Input  string `json:"input"`
	Output string `json:"output"`
	First  string `json:"first"`
	Second string `json:"second"`
}
