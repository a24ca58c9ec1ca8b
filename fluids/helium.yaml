# Written by tools/fluids/fit.py. SI units.
format: 1
name: "helium"
spellings: ["He"]
licence: MIT, as are CoolProp and thermo
molar_mass: 0.004002602
critical_temperature: 5.1953
critical_pressure: 228322.8
diffusion_volume: 2.67
gas:
  temperatures: [50.0, 2000.0]
  most_pressure: [5000000.0, 5000000.0]
  most_pressure_at: [50.0, 2000.0]
  stated_up_to: 2000
  compressibility:
    source: "CoolProp 8.2.0, OrtizVega-NISTIR-2023"
    error: 0.00046
    scale: [0.0, 0.0, 2.27542e-05]
    series:
      - [3.7042364693e-06, 0.00010090257051, 0.00029116472926]
      - [0.054229536208, -0.0060484978179, -0.013814412037]
      - [-0.023174199247, -0.032839765295, -0.0082555691698]
  conductivity:
    source: "CoolProp 8.2.0, Hands-CRYO-1981"
    error: 0.00389
    scale: [0.0, 0.0, 2.27542e-05]
    series:
      - [-1.8124369723, 1.2699297009, 0.0096386787722, -0.0025450825036]
      - [0.067500761139, -0.0032371652783, 0.011118792714, 0.00072111941835]
  heat_capacity:
    source: "CoolProp 8.2.0, OrtizVega-NISTIR-2023"
    error: 0.00029
    scale: [0.0, 0.0, 2.27542e-05]
    series:
      - [8.5550971595, -5.0563308705e-05, -0.00016836749378]
      - [0.0068174882206, -0.017501607172, 0.0098055915815]
      - [0.012324434374, 0.022305921903, 0.0049017110404]
  viscosity:
    source: "CoolProp 8.2.0, Arp-NIST-1998"
    error: 0.01228
    scale: [0.0, 0.0, 2.27542e-05]
    series:
      - [-10.757529553, 1.2412070801, 0.030165594103, -0.0073749476382]
      - [0.03546116661, -0.018728097773, 0.014409011975, 0.012985526692]
