# For the hydraulics alone.
rulebook: 1
name: none
edition: "1"
fluids: [gas, hydrogen, liquid]
