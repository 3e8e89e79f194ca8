// Command mutate makes small faults in a package, and lists those that no test sees:
//
//	go run ./fuzz/mutate core ./core ./props:TestEveryNumberSystem/modular
//
// The first argument is the folder to mutate. The others are the packages whose
// tests to run, or one test of a package. The source is never changed. Every
// mutant is compiled into one binary and switched on by an environment variable,
// because compiling each by itself takes many times longer than testing it.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
)

// test is one test function, with what it does when no mutant is on.
type test struct {
	binary, folder, name string
	cost                 time.Duration
	reaches              map[int]bool
}

// run returns the processor time of a test, and whether it passed. A mutant that loops or grows meets a limit.
func (t *test) run(limit time.Duration, environment string) (time.Duration, bool) {
	limits := fmt.Sprintf(`ulimit -t %d; ulimit -v 3000000; exec "$@"`, limit/time.Second)
	pattern := "^" + strings.ReplaceAll(t.name, "/", "$/^") + "$"
	cmd := exec.Command("sh", "-c", limits, "sh", t.binary, "-test.failfast", "-test.run", pattern)
	cmd.Dir, cmd.Env = t.folder, append(os.Environ(), environment, "GOMAXPROCS=1")
	err := cmd.Run()
	if cmd.ProcessState == nil {
		log.Fatal(err)
	}
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime(), err == nil
}

// buildTests compiles the tests that the arguments name, and returns them, the quickest first.
func buildTests(scratch, overlay string, arguments []string) (tests []*test, err error) {
	binaries := map[string]string{}
	for _, argument := range arguments {
		folder, name, _ := strings.Cut(argument, ":")
		if binaries[folder] == "" {
			binaries[folder] = filepath.Join(scratch, fmt.Sprint(len(binaries), ".test"))
			if out, err := exec.Command("go", "test", "-c", "-vet=off", "-overlay", overlay, "-o", binaries[folder], folder).CombinedOutput(); err != nil {
				return nil, fmt.Errorf("%w\n%s", err, out)
			}
		}
		names := []byte(name)
		if name == "" {
			if names, err = exec.Command(binaries[folder], "-test.list", "^(Test|Example|Fuzz)").Output(); err != nil {
				return nil, err
			}
		}
		for name := range strings.FieldsSeq(string(names)) {
			t := &test{binary: binaries[folder], folder: folder, name: name}
			if err := t.measure(filepath.Join(scratch, fmt.Sprint(len(tests), ".reached"))); err != nil {
				return nil, err
			}
			tests = append(tests, t)
		}
	}
	slices.SortFunc(tests, func(a, b *test) int { return cmp.Compare(a.cost, b.cost) })
	return tests, nil
}

func (t *test) measure(record string) error {
	var passed bool
	if t.cost, passed = t.run(time.Hour, "MUTANTS_REACHED="+record); !passed {
		return fmt.Errorf("%s fails with no mutant", t.name)
	}
	ids, err := os.ReadFile(record)
	t.reaches = map[int]bool{}
	for word := range strings.FieldsSeq(string(ids)) {
		id, _ := strconv.Atoi(word)
		t.reaches[id] = true
	}
	return err
}

func outcome(id int, tests []*test) string {
	result := "not reached"
	for _, t := range tests {
		if !t.reaches[id] {
			continue
		}
		if _, passed := t.run(3*t.cost+2*time.Second, fmt.Sprint("MUTANT=", id)); !passed {
			return "killed"
		}
		result = "survived"
	}
	return result
}

func run(folder string, packages []string, only *regexp.Regexp, sample int, seed uint64) error {
	scratch, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(scratch)
	overlay, mutants, err := instrument(folder, scratch)
	if err != nil {
		return err
	}
	tests, err := buildTests(scratch, overlay, packages)
	if err != nil {
		return err
	}
	order := slices.DeleteFunc(rand.New(rand.NewPCG(seed, 0)).Perm(len(mutants)), func(id int) bool { return !only.MatchString(mutants[id]) })
	order = order[:min(len(order), cmp.Or(sample, len(order)))]
	killed := 0
	for i, id := range order {
		if result := outcome(id, tests); result == "killed" {
			killed++
		} else {
			fmt.Printf("%s: %s (%d of %d)\n", mutants[id], result, i+1, len(order))
		}
	}
	fmt.Printf("killed %d of %d mutants tried, of %d in all\n", killed, len(order), len(mutants))
	return nil
}

func main() {
	sample := flag.Uint("sample", 0, "try only this many mutants")
	seed := flag.Uint64("seed", 1, "the seed of the mutants' order")
	match := flag.String("match", "", "try only the mutants whose description matches this regular expression")
	flag.Parse()
	log.SetFlags(0)
	if flag.NArg() < 2 {
		log.Fatal("usage: mutate [flags] FOLDER PACKAGE[:TEST]...")
	}
	only, err := regexp.Compile(*match)
	if err == nil {
		err = run(flag.Arg(0), flag.Args()[1:], only, int(*sample), *seed)
	}
	if err != nil {
		log.Fatal(err)
	}
}
