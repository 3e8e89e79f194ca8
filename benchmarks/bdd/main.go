// Command bdd times wcfl beside BDD packages on Boolean functions, and prints a table.
// docs/benchmarks.md has the method. From this folder:
//
//	pip install -r requirements.txt
//	go run -tags buddy . -python python3
//
// The tag chooses the quicker of rudd's two engines. Without -python, CUDD and OxiDD are left out.
package main

import (
	"bytes"
	"cmp"
	"context"
	_ "embed"
	"encoding/json"
	"flag"
	"fmt"
	"log"
	"math"
	"math/big"
	"os"
	"os/exec"
	"slices"
	"strings"
	"time"
)

//go:embed peers.py
var pythonPeers string

// peer is a command that reads a netlist and writes a measurement.
type peer struct {
	name    string
	command []string
	// rounds says that it counts in floating point.
	rounds bool
}

func (p peer) measure(input []byte, answer *big.Int, timeout time.Duration) (m measurement, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), timeout)
	defer cancel()
	cmd := exec.CommandContext(ctx, p.command[0], p.command[1:]...)
	cmd.Stdin, cmd.Stderr = bytes.NewReader(input), os.Stderr
	output, err := cmd.Output()
	if ctx.Err() != nil {
		return measurement{Seconds: math.Inf(1)}, nil
	}
	if err == nil {
		err = json.Unmarshal(output, &m)
	}
	if err != nil {
		return m, fmt.Errorf("%s: %w", p.name, err)
	}
	if !p.agrees(m.Count, answer) {
		return m, fmt.Errorf("%s counts %v, and the answer is %v", p.name, m.Count, answer)
	}
	return m, nil
}

func (p peer) agrees(count, answer *big.Int) bool {
	const trustedBits = 40
	off := new(big.Int).Sub(count, answer)
	return off.Sign() == 0 || p.rounds && off.BitLen() < answer.BitLen()-trustedBits
}

// race lets the peers take turns, each run in a fresh process, and returns their median runs.
func race(peers []peer, p problem, rounds int, timeout time.Duration) []measurement {
	input, answer := must(json.Marshal(p.build())), p.answer()
	runs := make([][]measurement, len(peers))
	for range rounds {
		for i, peer := range peers {
			if len(runs[i]) == 0 || !math.IsInf(runs[i][0].Seconds, 1) {
				runs[i] = append(runs[i], must(peer.measure(input, answer, timeout)))
			}
		}
	}
	var medians []measurement
	for _, own := range runs {
		slices.SortFunc(own, func(a, b measurement) int { return cmp.Compare(a.Seconds, b.Seconds) })
		medians = append(medians, own[len(own)/2])
	}
	return medians
}

func serve(run func(*netlist) measurement) {
	var n netlist
	check(json.NewDecoder(os.Stdin).Decode(&n))
	check(json.NewEncoder(os.Stdout).Encode(run(&n)))
}

func main() {
	log.SetFlags(0)
	python := flag.String("python", "", "a Python `interpreter` that has dd and oxidd")
	rounds := flag.Int("rounds", 3, "the runs of each package on each problem")
	timeout := flag.Duration("timeout", time.Minute, "the `time` by the clock after which a run counts as +Inf")
	only := flag.String("only", "", "run the problems whose names hold this `text`")
	child := flag.String("serve", "", "run the netlist on standard input with this `package`: wcfl or rudd")
	flag.Parse()
	if run := map[string]func(*netlist) measurement{"wcfl": runWCFL, "rudd": runRudd}[*child]; run != nil {
		serve(run)
		return
	}
	if *rounds < 1 || *child != "" || flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	self := must(os.Executable())
	peers := []peer{{"wcfl", []string{self, "-serve", "wcfl"}, false}, {"rudd", []string{self, "-serve", "rudd"}, false}}
	if *python != "" {
		peers = append(peers, peer{"CUDD", []string{*python, "-c", pythonPeers, "cudd"}, true}, peer{"OxiDD", []string{*python, "-c", pythonPeers, "oxidd"}, false})
	}
	fmt.Print("| problem | wcfl: size | BDD nodes |")
	for _, p := range peers {
		fmt.Printf(" %s: ms |", p.name)
	}
	fmt.Println(" wcfl over the best peer |\n| --- |" + strings.Repeat(" ---: |", 3+len(peers)))
	for _, p := range problems() {
		if !strings.Contains(p.name, *only) {
			continue
		}
		medians := race(peers, p, *rounds, *timeout)
		fmt.Printf("| %s | %d | %d |", p.name, medians[0].Size, medians[1].Size)
		best := medians[1].Seconds
		for i, m := range medians {
			if fmt.Printf(" %.0f |", 1000*m.Seconds); i > 0 {
				best = min(best, m.Seconds)
			}
		}
		fmt.Printf(" %.2g |\n", medians[0].Seconds/best)
	}
}
