within StitchDynamics.Mechanisms;
function sliderHeight "Height of the slider above the rocker's pivot"
  extends Icons.Function;
  input Units.Angle phi "Angle of the rocker, from square to the guide";
  input Units.Length rocker "Radius of the rocker";
  input Units.Length rod "Length of the connecting rod";
  input Units.Length offset "From the rocker's pivot to the guide";
  output Units.Position height "Along the guide";
algorithm
  height := rocker*sin(phi) + sqrt(rod^2 - (offset - rocker*cos(phi))^2);
  annotation (Inline=true, Documentation(info="<html>
<p>The rod rises from the rocker's pin to the slider.</p>
</html>"));
end sliderHeight;
