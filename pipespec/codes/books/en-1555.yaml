rulebook: 1
name: EN 1555
edition: {en: in an edition that is not confirmed, es: en una edición no confirmada}
based_on: ISO 4437
