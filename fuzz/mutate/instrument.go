package main

import (
	"encoding/json"
	"fmt"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// switches is added to the package, with its name and the number of mutants.
const switches = `package %s

import ("cmp"; "fmt"; "os"; "strconv")

var mutantOn, mutantsReached = func() (int, *os.File) {
	id, err := strconv.Atoi(os.Getenv("MUTANT"))
	if err != nil { id = -1 }
	record, _ := os.Create(os.Getenv("MUTANTS_REACHED"))
	return id, record
}()

var mutantSeen [%d]bool

func mutant(id int) bool {
	if !mutantSeen[id] { mutantReach(id) }
	return id == mutantOn
}

func mutantReach(id int) { mutantSeen[id] = true; fmt.Fprintln(mutantsReached, id) }

type mutantNumber interface { ~int | ~int32 | ~int64 | ~uint | ~uint8 | ~uint32 | ~uint64 | ~float64 | ~complex128 }

func mutantAdd[T mutantNumber](swap bool, a, b T) T { if swap { return a - b }; return a + b }
func mutantMul[T mutantNumber](swap bool, a, b T) T { if swap { return a / b }; return a * b }
func mutantLess[T cmp.Ordered](orEqual bool, a, b T) bool { return a < b || orEqual && a == b }
func mutantMore[T cmp.Ordered](orEqual bool, a, b T) bool { return a > b || orEqual && a == b }
`

// replacements has, for an operator, its mutant, the function that is both, and whether the mutant is that function's plain form.
var replacements = map[token.Token]struct {
	mutant, function, not string
}{
	token.ADD: {"-", "mutantAdd", ""}, token.SUB: {"+", "mutantAdd", "!"},
	token.MUL: {"/", "mutantMul", ""}, token.QUO: {"*", "mutantMul", "!"},
	token.LSS: {"<=", "mutantLess", ""}, token.LEQ: {"<", "mutantLess", "!"},
	token.GTR: {">=", "mutantMore", ""}, token.GEQ: {">", "mutantMore", "!"},
}

// accounting names the calls and functions that only estimate work or memory, which are left alone.
var accounting = regexp.MustCompile(`^(tick|claim|borrow|Spend|Require|Allow|[bB]ytes|.*Work)$`)

// instrument writes a package with all its mutants into scratch. It returns an overlay for the go command, and the mutants' descriptions.
func instrument(folder, scratch string) (overlay string, mutants []string, err error) {
	if folder, err = filepath.Abs(folder); err != nil {
		return "", nil, err
	}
	listed, err := build.ImportDir(folder, 0)
	if err != nil {
		return "", nil, err
	}
	x := instrumenter{positions: token.NewFileSet(), info: types.Info{Types: map[ast.Expr]types.TypeAndValue{}}}
	files := make([]*ast.File, len(listed.GoFiles))
	for i, name := range listed.GoFiles {
		if files[i], err = parser.ParseFile(x.positions, filepath.Join(folder, name), nil, 0); err != nil {
			return "", nil, err
		}
	}
	config := types.Config{Importer: importer.ForCompiler(x.positions, "gc", exportData)}
	if x.pkg, err = config.Check(listed.Name, x.positions, files, &x.info); err != nil {
		return "", nil, err
	}
	texts := map[string]string{}
	for i, name := range listed.GoFiles {
		if x.source, err = os.ReadFile(filepath.Join(folder, name)); err != nil {
			return "", nil, err
		}
		texts[name] = x.rewrite(files[i])
	}
	texts["mutants.go"] = fmt.Sprintf(switches, listed.Name, len(x.mutants))
	replace := map[string]string{}
	for name, text := range texts {
		replace[filepath.Join(folder, name)] = filepath.Join(scratch, name)
		if err := os.WriteFile(filepath.Join(scratch, name), []byte(text), 0o600); err != nil {
			return "", nil, err
		}
	}
	data, err := json.Marshal(map[string]map[string]string{"Replace": replace})
	if err != nil {
		return "", nil, err
	}
	overlay = filepath.Join(scratch, "overlay.json")
	return overlay, x.mutants, os.WriteFile(overlay, data, 0o600)
}

func exportData(path string) (io.ReadCloser, error) {
	file, err := exec.Command("go", "list", "-export", "-f", "{{.Export}}", path).Output()
	if err != nil {
		return nil, err
	}
	return os.Open(strings.TrimSpace(string(file)))
}

type instrumenter struct {
	positions *token.FileSet
	info      types.Info
	pkg       *types.Package
	mutants   []string
	// source is the file at hand, and before and after are the text to put at its offsets.
	source        []byte
	before, after map[int]string
}

func (x *instrumenter) offset(p token.Pos) int { return x.positions.Position(p).Offset }

func (x *instrumenter) rewrite(file *ast.File) string {
	x.before, x.after = map[int]string{}, map[int]string{}
	ast.Inspect(file, x.visit)
	var text strings.Builder
	for at, b := range x.source {
		text.WriteString(x.after[at] + x.before[at])
		text.WriteByte(b)
	}
	return text.String()
}

// wrap must be called for outer nodes first.
func (x *instrumenter) wrap(n ast.Node, before, after string) {
	x.before[x.offset(n.Pos())] += before
	x.after[x.offset(n.End())] = after + x.after[x.offset(n.End())]
}

// add returns the expression that is true while a new mutant is on.
func (x *instrumenter) add(at token.Pos, change string) string {
	p := x.positions.Position(at)
	x.mutants = append(x.mutants, fmt.Sprintf("%s:%d:%d: %s", filepath.Base(p.Filename), p.Line, p.Column, change))
	return fmt.Sprintf("mutant(%d)", len(x.mutants)-1)
}

func (x *instrumenter) visit(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncDecl:
		return !accounting.MatchString(n.Name.Name)
	case *ast.CallExpr:
		return !accounting.MatchString(calledName(n))
	case *ast.BlockStmt:
		x.dropEach(n.List)
	case *ast.CaseClause:
		x.dropEach(n.Body)
	case *ast.BinaryExpr:
		if x.info.Types[n].Value != nil {
			return false
		}
		x.replaceOperator(n)
	}
	return true
}

func calledName(call *ast.CallExpr) string {
	name := types.ExprString(call.Fun)
	return name[strings.LastIndex(name, ".")+1:]
}

// dropEach leaves out each assignment and call in turn.
func (x *instrumenter) dropEach(statements []ast.Stmt) {
	for _, s := range statements {
		droppable := false
		switch s := s.(type) {
		case *ast.IncDecStmt:
			droppable = true
		case *ast.AssignStmt:
			droppable = s.Tok != token.DEFINE
		case *ast.ExprStmt:
			call, ok := s.X.(*ast.CallExpr)
			droppable = ok && calledName(call) != "panic" && !accounting.MatchString(calledName(call))
		}
		if droppable {
			x.wrap(s, "if !"+x.add(s.Pos(), "statement dropped")+" { ", " }")
		}
	}
}

func (x *instrumenter) replaceOperator(e *ast.BinaryExpr) {
	if e.Op == token.LAND || e.Op == token.LOR {
		// De Morgan's law turns one into the other, and keeps the short circuit.
		on := x.add(e.OpPos, "&& and || exchanged")
		for _, part := range []ast.Expr{e, e.X, e.Y} {
			x.wrap(part, "(bool(", ") != "+on+")")
		}
		return
	}
	if slices.Contains([]token.Token{token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ}, e.Op) {
		x.wrap(e, "((", ") != "+x.add(e.OpPos, e.Op.String()+" negated")+")")
	}
	r, ok := replacements[e.Op]
	operands := x.info.TypeOf(e.X)
	if basic, isBasic := operands.Underlying().(*types.Basic); !ok || !isBasic || basic.Info()&types.IsNumeric == 0 {
		return
	}
	name := types.TypeString(operands, func(p *types.Package) string {
		if p == x.pkg {
			return ""
		}
		return p.Name()
	})
	x.wrap(e, fmt.Sprintf("%s[%s](%s%s, ", r.function, name, r.not, x.add(e.OpPos, e.Op.String()+" to "+r.mutant)), ")")
	copy(x.source[x.offset(e.OpPos):], ", "[:len(e.Op.String())])
}
