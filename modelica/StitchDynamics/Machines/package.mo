within StitchDynamics;
package Machines "Whole machines, as they are exported to FMUs"
  extends StitchDynamics.Icons.Package;
  annotation (Documentation(info="<html>
<p>Each machine is a diagram of the library's parts. Its parameters are named after the keys of a case file, and its outputs are what a study reads.</p>
</html>"));
end Machines;
