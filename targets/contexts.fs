\ The code words beneath tasks and service routines. maclib/XFTASKS.mac has the handlers and
\ describes the three modes.

code (kernel-mode) ( -- mode )
         DPUSH
         $L     TOS,CTXMODE(,UP)
         LA     R3,XFKERNEL
         XFSETMODE
end-code
stands-for (enter)

code (quiet-mode) ( -- mode )
         DPUSH
         $L     TOS,CTXMODE(,UP)
         LA     R3,XFRUN
         XFSETMODE
end-code

code (set-mode) ( mode -- )
         DPOP   R3
         XFSETMODE
end-code
stands-for (leave)

code (home-mode) ( -- )
         $L     R3,CTXHOME(,UP)
         XFSETMODE
end-code

: (raise-at-home) ( n -- ) (home-mode) throw ;  stands-for (raise)

\ Takes over the interruptions. The first word serves them, and the second ends a task.
code (install) ( xt1 xt2 -- )
         $ST    TOS,XFENDER
         MVC    XFSERVER(CELL),0(SP)
         DDROP  2
         XFINSTALL
         NEXT
end-code

code (call-kernel) ( -- )
         $LA    R1,BACK
         MVC    XFOLD(XFPSWLEN),XFKERNEL
         MVI    XFCLASS,XFCALL
         B      XFSAVING
BACK     NEXT
end-code
stands-for (yield)

code (resume) ( up -- )
         $LR    UP,TOS
         MVC    XFOLD(XFPSWLEN),CTXPSW(UP)
         $LM    R0,R15,CTXREGS(UP)
         $LPSW  XFOLD
end-code

\ Treats the program check that interrupted a context as if there were no kernel.
code (resume-failing) ( up -- )
         $LR    UP,TOS
         MVC    XFPGMOLD(XFPSWLEN),CTXPSW(UP)
         $LM    R0,R15,CTXREGS(UP)
         B      XFCHECK
end-code

\ Has a context run the word when it is resumed: on its stacks as they are, or emptied.
code (divert) ( xt up -- )
         LA     R1,XFDIVERT
         XFSTEER
end-code

code (begin) ( xt up -- )
         LA     R1,XFBEGIN
         XFSTEER
end-code

\ Runs a word on the kernel's stacks, with the system's variables.
code (as-system) ( xt -- )
         DPOP   R6
         RPUSH  LINK
         RPUSH  TOS
         RPUSH  SP
         $L     R3,XFSYSTEM
         MVC    XFFIELDS(CTXPSW),0(R3)
         MVC    0(CTXPSW,R3),0(UP)
         $LR    UP,R3
         $LA    LINK,BACK
         $LR    XT,R6
         $EXECUTE
BACK     $RESUME
         MVC    0(CTXPSW,UP),XFFIELDS
         $L     UP,XFKERNUP
         RPOP   SP
         RPOP   TOS
         RPOP   LINK
         NEXT
end-code

\ Waits for any interruption, or if the flag is false for one that is not external.
code (await) ( flag -- class )
         MVI    XFSLEEP,XFIOMASK
         $LTR   TOS,TOS
         $BZ    MASKED
         OI     XFSLEEP,1
MASKED   $LA    R1,BACK
         $LPSW  XFSLEEP
BACK     $LC    TOS,XFCLASS
         NEXT
end-code

\ Gives whole pages a storage key, in the high four bits of a byte.
code (set-keys) ( addr u key -- )
         $L     R3,CELL(,SP)
         $L     R4,0(,SP)
         $AR    R4,R3
         XFKEYPAGES
         DDROP  3
         NEXT
end-code

\ The cells that hold the system's UP, the kernel's UP and the end of free storage.
code (anchors) ( -- a-addr1 a-addr2 a-addr3 )
         LA     R1,XFSYSTEM
         DPUSH  R1
         LA     R1,XFKERNUP
         DPUSH  R1
         LA     R1,XFTOP
         DPUSH  R1
         NEXT
end-code

: (system-up) ( -- up ) (anchors) 2drop @ ;
: (kernel-up) ( -- up ) (anchors) drop nip @ ;

\ The cells that hold the origin and the limit of a context's stack number u.
code (stack-cells) ( u up -- a-addr1 a-addr2 )
         $L     R1,0(,SP)
         $SHIFT SLL,R1,CELL/4+1
         LA     R3,CTXSP0(R1,TOS)
         $ST    R3,0(,SP)
         LA     TOS,CTXSPLIM(R1,TOS)
         NEXT
end-code

\ The offsets from UP between which the variables lie.
code (variables) ( -- u1 u2 )
         $BASE
         DPUSH
         LA     TOS,CTXSCOPE
         DPUSH
         $VALUE TOS,CTXSIZE
         NEXT
end-code

\ The address in the saved PSW of a context, and its saved registers.
code (saved-state) ( up -- addr a-addr )
         $L     R1,CTXPSW+XFPSWLEN-CELL(,TOS)
         LA     R3,CTXREGS(,TOS)
         LA     TOS,0(,R1)
         DPUSH  R3
         NEXT
end-code

\ Makes a context the kernel's, whose service routines run disabled.
code (adopt) ( up -- )
         $ST    TOS,XFKERNUP
         LA     R1,XFRUN
         $ST    R1,CTXHOME(,TOS)
         DPOP
         NEXT
end-code

code (context-definitions) ( -- a-addr u )
         $BASE
         XFTABLE XFCADS
end-code

code (device-definitions) ( -- a-addr u )
         $BASE
         XFTABLE XFIODS
end-code

code (svc) ( u -- )
         DPOP   R3
         $EX    R3,CALL
         NEXT
CALL     SVC    0
end-code
