from .bit_patterns import bit_pattern_flow as bit_pattern_flow
