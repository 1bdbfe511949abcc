% Writes octave-text.mat, octave-v6.mat and octave-v7.mat.
save_header_format_string("# Created by Octave");
A = [1 3; 2 4];
s.A = 9 * A;
s.cells = {[7 7], struct("A", [8 8])};
s.empty = struct();
s.note = sprintf("µ\r\n\r\n \n# name: A\n# type: scalar\n5");
s.inner.B = [1 3 5; 2 4 6] * (1 - 1i);
structs = struct("A", {[6 6], [5 5]});
dense = logical([1 0 1; 0 1 0]);
L = sparse(dense);
one = sparse(1, 2, true, 2, 3);
none = sparse(false(2, 3));
save -v6 octave-v6.mat A s structs L dense one none
save -v7 octave-v7.mat A s structs L dense one none

captured = [3 3];
anonymous = @(x) x + captured;
named = @sin;
rows = ["ab"; "cd"];
pages = repmat("a", [2 2 2]);
cube = cell(1, 1, 2);
global G
G.A = [4 4];
last = [1 2];
save -text octave-text.mat A s structs L dense one none anonymous named rows pages cube G last
