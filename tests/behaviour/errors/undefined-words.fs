\ beyond gforth
\ only: host
: square dup * ;
: cube dup sqare * ;
: sum f+ ;
: open open-file ;
: twice dup; ;
: main ;

\ status: 1
\ stderr: undefined word `sqare`
\ stderr: did you mean `square`?
\ stderr: undefined-words.fs:4:12
\ stderr: `f+` belongs to the Floating-Point word set
\ stderr: `open-file` belongs to the File-Access word set
\ stderr: `;` is a word, and needs a space before it
