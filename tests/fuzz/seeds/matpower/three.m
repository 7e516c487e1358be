function mpc = three
%{
Invented. It has a tap, a shift, an isolated bus and both kinds of cost.
%}
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
	1 3 0 0 0 0 1 1 0 132;  % the reference
	2 1 90 0 2 0 1 1 0 132;
	3, 1, -5, 0, 0, 0, 1, 1, 0, 66
	4 4 1 0 0 0 1 1 0 66];
mpc.gen = [1 0 0 0 0 1 100 1 Inf 10; 3 0 0 0 0 1 100 1 50 -20];
mpc.gencost = [
	2 0 0 3 0.01 20 5 0 0 0;
	1 0 0 3 0 0 20 200 ...
	  50 1100;
];
mpc.branch = [
	1 2 0.01 0.1 0 60 0 0 0 0 1 -30 30;
	1 3 0 0.2 0 0 0 0 0.98 2 1 -360 360;
	2 3 0.01 0.1 0 60 0 0 0 0 0 -30 30;
];
mpc.bus_name = {'Bern'; 'Thun %'; 'L''Isle'; 'Ende'};
