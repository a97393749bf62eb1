\ Comparisons fused with the branch after them.

code (=,0branch) ( x1 x2 -- )
         XFIF   C,E
end-code

code (<>,0branch) ( x1 x2 -- )
         XFIF   C,NE
end-code

code (<,0branch) ( x1 x2 -- )
         XFIF   C,L
end-code

code (>,0branch) ( x1 x2 -- )
         XFIF   C,H
end-code

code (u<,0branch) ( x1 x2 -- )
         XFIF   CL,L
end-code

code (u>,0branch) ( x1 x2 -- )
         XFIF   CL,H
end-code

code (<,0=,0branch) ( x1 x2 -- )
         XFIF   C,NL
end-code

code (>,0=,0branch) ( x1 x2 -- )
         XFIF   C,NH
end-code

code (2dup,<,0branch) ( x1 x2 -- x1 x2 )
         XFIF   C,L,KEEP=2
end-code

code (2dup,>,0branch) ( x1 x2 -- x1 x2 )
         XFIF   C,H,KEEP=2
end-code

code (lit,=,0branch) ( x -- )
         XFIFLIT C,E
end-code

code (lit,<>,0branch) ( x -- )
         XFIFLIT C,NE
end-code

code (lit,<,0branch) ( x -- )
         XFIFLIT C,L
end-code

code (lit,>,0branch) ( x -- )
         XFIFLIT C,H
end-code

code (lit,u<,0branch) ( x -- )
         XFIFLIT CL,L
end-code

code (dup,lit,=,0branch) ( x -- x )
         XFIFLIT C,E,KEEP=1
end-code

code (dup,lit,<,0branch) ( x -- x )
         XFIFLIT C,L,KEEP=1
end-code

code (dup,lit,>,0branch) ( x -- x )
         XFIFLIT C,H,KEEP=1
end-code

\ What OF compiles to.
code (lit,over,=,0branch) ( x -- x )
         XFIFLIT C,E,KEEP=1
end-code

code (0=,0branch) ( x -- )
         XFIFZERO Z
end-code

code (0<,0branch) ( x -- )
         XFIFZERO M
end-code

code (0>,0branch) ( x -- )
         XFIFZERO P
end-code

code (dup,0branch) ( x -- x )
         XFIFZERO NZ,KEEP=1
end-code

code (dup,0=,0branch) ( x -- x )
         XFIFZERO Z,KEEP=1
end-code
