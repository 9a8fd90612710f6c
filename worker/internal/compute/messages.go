package compute

// Parent and child exchange these in gob's encoding, over two pipes that serve nothing else. The
// child sends a reply once it has reached Serve, and one for the study and for each task. Before
// the last two it may send any number of replies that ask for a file, each of which the
// parent answers.

// request is a message from the parent. One of its fields is set.
type request struct {
	Study []byte // as YAML; this comes first, and once
	Task  *Task
	File  *file // the answer to a reply with a Path
	Hurry bool  // to end this and every later task after its present realization
}

// file is one of the study's files, or the reason why it cannot be had.
type file struct {
	Data  []byte
	Error string
}

// reply is a message from the child.
type reply struct {
	Path    string // of a file that it needs in order to go on
	Outcome Outcome
	Error   string // why it cannot load the study
}
